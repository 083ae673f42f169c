import { type GraphNode, isComponent, type NodeKind } from "../../../queries/graph/graph.ts";
import { cellsOf, wrap } from "../text.ts";
import type { Size } from "./geometry.ts";

/** All text is monospace, so that its width is known without a browser. These are the widths of a cell. */
export const CELL = { label: 7.25, port: 6.65, detail: 6.05 };
export const LINE_HEIGHT = 15;
export const DETAIL_HEIGHT = 13;
export const PORT_HEIGHT = 20;
export const STORE_LID = 6;

const SIDE_PADDING: Readonly<Record<NodeKind, number>> = {
  component: 10,
  store: 12,
  server: 16,
  clientside: 18,
  emitter: 18,
  action: 18,
  handler: 18,
  group: 16,
};

/** A node with its text broken into lines. */
export interface Figure extends Size {
  readonly node: GraphNode;
  readonly lines: readonly string[];
  readonly detail: string;
  readonly ports: readonly string[];
  /** Where its first line starts, and where its ports do. */
  readonly textTop: number;
  readonly portsTop: number;
}

export function shortened(text: string): string {
  return wrap(text, 36, 1).join("");
}

export function measure(node: GraphNode, ports: readonly string[]): Figure {
  const lines = wrap(node.label, isComponent(node) ? 28 : 34, 5);
  const detail = shortened(node.detail);
  const textWidth = Math.max(
    ...lines.map((line) => cellsOf(line) * CELL.label),
    ...ports.map((port) => cellsOf(shortened(port)) * CELL.port),
    cellsOf(detail) * CELL.detail,
  );
  const lid = node.kind === "store" ? STORE_LID : 0;
  const padding = isComponent(node) ? 4 : 7;
  const textTop = padding + 2 * lid;
  const portsTop = textTop + lines.length * LINE_HEIGHT + (detail ? DETAIL_HEIGHT : 0) + padding;
  const width = Math.ceil(Math.max(textWidth, 40)) + 2 * SIDE_PADDING[node.kind];
  return { node, lines, detail, ports, textTop, portsTop, width, height: portsTop + ports.length * PORT_HEIGHT + lid };
}

/** A long path loses its first folders, since its end says most. */
export function caption(label: string): string {
  const kept = /\/.{1,40}$/su.exec(label)?.[0];
  return kept && cellsOf(label) > 44 ? `…${kept}` : label;
}
