import { groupsByKey } from "../../../base/grouping.ts";
import { counted } from "../../../base/plural.ts";
import { type GraphNode, isCallback } from "../../../queries/graph/graph.ts";
import { byId, element, nodeLink } from "./dom.ts";

function firstLine({ lines }: GraphNode): number {
  return lines[0]?.first ?? 0;
}

/** The callbacks of the view, by file and line, beside the picture. */
export class Outline {
  private readonly element = byId("outline", HTMLElement);
  private rows = new Map<string, HTMLElement>();

  constructor(private readonly onPick: (key: string) => void) {}

  show(nodes: readonly GraphNode[]): void {
    const listed = nodes.filter((node) => isCallback(node) || node.kind === "group");
    this.rows = new Map(listed.map((node) => [node.key, nodeLink(node, () => this.onPick(node.key))]));
    const files = [...groupsByKey(listed, ({ file }) => file ?? "")].sort(([a], [b]) => (a < b ? -1 : 1));
    const sections = files.flatMap(([file, members]) => [
      files.length > 1 && element("h4", { className: "path", title: file }, element("bdi", {}, file)),
      ...members.sort((a, b) => firstLine(a) - firstLine(b)).map(({ key }) => this.rows.get(key)),
    ]);
    const heading = counted(listed.length, listed.some(isCallback) || listed.length === 0 ? "callback" : "group");
    this.element.replaceChildren(element("div", {}, element("h3", {}, `${heading} in this view`), ...sections));
    this.element.scrollTop = 0;
  }

  mark(selected: string | undefined): void {
    for (const [key, row] of this.rows) row.ariaCurrent = key === selected ? "true" : null;
    this.rows.get(selected ?? "")?.scrollIntoView({ block: "nearest" });
  }
}
