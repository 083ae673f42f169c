import { type GraphNode, isComponent, type NodeKind } from "../../../queries/graph/graph.ts";
import { cellsOf, wrap } from "../text.ts";
import type { Box, Size } from "./geometry.ts";

/** All text is monospace, so that its width is known without a browser. These are the widths of a cell. */
export const CELL = { label: 7.25, port: 6.65, detail: 6.05 };
export const LINE_HEIGHT = 15;
export const DETAIL_HEIGHT = 13;
export const PORT_HEIGHT = 20;
export const STORE_LID = 6;
export const ROW_INDENT = 8;
const FOLD_PADDING = 4;
const MAX_COLUMN_ROWS = 24;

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
export interface Figure extends Box {
  readonly node: GraphNode;
  readonly lines: readonly string[];
  readonly detail: string;
  readonly ports: readonly string[];
  /** Where its first line starts, and where its ports do. */
  readonly textTop: number;
  readonly portsTop: number;
  /** For a row among folded components, where its ports start: beside its name, not under it. */
  readonly portsLeft?: number;
}

/** What lines lead to: one figure, or the rows of folded components. */
export interface Block extends Size {
  /** From its corner. */
  readonly figures: readonly Figure[];
  /** The rows that have lines of their own, under a head that reaches down to `portsTop`. */
  readonly ports: readonly string[];
  readonly portsTop: number;
}

export function shortened(text: string): string {
  return wrap(text, 36, 1).join("");
}

export function measure(node: GraphNode, ports: readonly string[]): Block {
  const lines = wrap(node.label, isComponent(node) ? 26 : 28, 5);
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
  const shape = { ports, portsTop, width, height: portsTop + ports.length * PORT_HEIGHT + lid };
  return { ...shape, figures: [{ ...shape, node, lines, detail, textTop, x: 0, y: 0 }] };
}

/** A row for each component, in as many columns as keep the block low. */
export function foldedBlock(members: readonly Pick<Figure, "node" | "ports">[]): Block {
  const rows = members.map((member) => ({ ...member, lines: wrap(member.node.label, 34, 5) }));
  const rowsPerColumn = Math.ceil(rows.length / Math.ceil(rows.length / MAX_COLUMN_ROWS));
  const widest = (texts: readonly string[], cell: number): number => Math.ceil(Math.max(...texts.map(cellsOf)) * cell);
  const figures: Figure[] = [];
  let [x, height] = [FOLD_PADDING, 0];
  for (let start = 0; start < rows.length; start += rowsPerColumn) {
    const column = rows.slice(start, start + rowsPerColumn);
    const portsLeft =
      widest(
        column.flatMap(({ lines }) => lines),
        CELL.label,
      ) +
      3 * ROW_INDENT;
    const width =
      portsLeft +
      widest(
        column.flatMap(({ ports }) => ports.map(shortened)),
        CELL.port,
      ) +
      ROW_INDENT;
    let y = FOLD_PADDING;
    for (const row of column) {
      const rowHeight = Math.max(row.lines.length * LINE_HEIGHT + 5, row.ports.length * PORT_HEIGHT);
      figures.push({ ...row, detail: "", textTop: 2, portsTop: 0, portsLeft, x, y, width, height: rowHeight });
      y += rowHeight;
    }
    [x, height] = [x + width + FOLD_PADDING, Math.max(height, y + FOLD_PADDING)];
  }
  return { figures, ports: [], portsTop: height, width: x, height };
}

/** A long path loses its first folders, since its end says most. */
export function caption(label: string): string {
  const kept = /\/.{1,40}$/su.exec(label)?.[0];
  return kept && cellsOf(label) > 44 ? `…${kept}` : label;
}
