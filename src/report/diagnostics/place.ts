import { positionAt } from "../../base/position.ts";
import type { Span } from "../../base/source.ts";

/** A span as users count it. In a notebook, lines count from the start of the cell. */
export interface Place {
  readonly file: string;
  readonly cell?: number;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function placeOf({ file, start, end }: Span): Place {
  const cell = file.cells?.findLast((each) => each.start <= start);
  const linesAbove = cell ? positionAt(file, cell.start).line - 1 : 0;
  const first = positionAt(file, start);
  const last = positionAt(file, end);
  return {
    file: file.name,
    ...(cell && { cell: cell.number }),
    line: first.line - linesAbove,
    column: first.column,
    endLine: last.line - linesAbove,
    endColumn: last.column,
  };
}

/** `app.py:3:7`, or `app.ipynb:cell 2:3:7`. */
export function showPlace(span: Span): string {
  const { file, cell, line, column } = placeOf(span);
  return `${file}${cell === undefined ? "" : `:cell ${cell}`}:${line}:${column}`;
}
