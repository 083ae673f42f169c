import { type GraphNode, worstSeverity } from "../../../queries/graph/graph.ts";
import { badgeSample, nodeSample, SAMPLE } from "../picture/legend.ts";
import { visible } from "../text.ts";

export type Child = Node | string | false | undefined;

/** Strings become text nodes, so nothing from the user's code is read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) created.append(typeof child === "string" ? visible(child) : child);
  return created;
}

export function byId<Type extends Element>(id: string, type: new () => Type): Type {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/** `sample` is markup of our own. */
export function icon(sample: string): HTMLElement {
  const innerHTML = `<svg viewBox="0 0 ${SAMPLE.width} ${SAMPLE.height + 2}" aria-hidden="true">${sample}</svg>`;
  return element("span", { className: "icon", innerHTML });
}

/** Text with `code` in backticks. */
export function prose(text: string): Child[] {
  return text.split("`").map((piece, index) => (index % 2 ? element("code", {}, piece) : piece));
}

/** Its icon and name, with remarks in small. */
export function nodeName(node: GraphNode, ...remarks: (string | undefined)[]): Child[] {
  const text = [element("code", {}, node.label), ...remarks.map((remark) => remark && element("small", {}, remark))];
  return [icon(nodeSample(node)), element("span", { className: "named" }, ...text)];
}

/** A row in a list of nodes, with what tells it from its namesakes, its `file:line`, and its worst finding. */
export function nodeLink(node: GraphNode, onclick: () => void, remark?: string): HTMLElement {
  const { qualifier, place, detail, findings } = node;
  const severity = worstSeverity(findings);
  return element(
    "button",
    { className: "link", title: place ?? "", onclick },
    ...nodeName(node, remark, qualifier, place?.slice(place.lastIndexOf("/") + 1) ?? detail),
    severity && icon(badgeSample(severity)),
  );
}
