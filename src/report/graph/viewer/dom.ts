import type { GraphNode } from "../../../queries/graph/graph.ts";
import { nodeSample, SAMPLE } from "../picture/legend.ts";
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

export function nodeName(node: GraphNode, note: string): Child[] {
  const text = [element("code", {}, node.label), note !== "" && element("small", {}, note)];
  return [icon(nodeSample(node)), element("span", { className: "named" }, ...text)];
}
