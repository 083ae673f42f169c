import { cellLineOf, positionAt, showLine } from "../../text/position.ts";
import type { Span } from "../../text/source.ts";

/** A span as users count it. In a notebook, lines count from the start of the cell. */
export interface Place {
  readonly file: string;
  readonly cell?: number;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function placeOf(span: Span): Place {
  const { cell, line } = cellLineOf(span);
  const first = positionAt(span.file, span.start);
  const last = positionAt(span.file, span.end);
  return {
    file: span.file.name,
    ...(cell !== undefined && { cell }),
    line,
    column: first.column,
    endLine: line + last.line - first.line,
    endColumn: last.column,
  };
}

/** `app.py:3:7`, or `app.ipynb:cell 2:3:7`. */
export function showPlace(span: Span): string {
  return `${showLine(span)}:${placeOf(span).column}`;
}

/** For tools that open the file as text. A cell's lines are not the notebook's, so they get its first line. */
export function placeInFile(span: Span): Place {
  return span.file.cells ? { file: span.file.name, line: 1, column: 1, endLine: 1, endColumn: 1 } : placeOf(span);
}
