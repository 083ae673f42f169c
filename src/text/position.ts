import { cachedByObject } from "../base/cached.ts";
import type { SourceFile, Span } from "./source.ts";

/** Lines and columns start at 1, and columns count code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export const lineStarts = cachedByObject(({ text }: SourceFile): readonly number[] => {
  const starts = [0];
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
  return starts;
});

export function positionAt(file: SourceFile, offset: number): Position {
  const starts = lineStarts(file);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: Array.from(file.text.slice(starts[low], offset)).length + 1 };
}

export function lineOf(span: Span): number {
  return positionAt(span.file, span.start).line;
}

/** The line as users count it: in a notebook, from the start of its cell. */
export function cellLineOf(span: Span): { readonly cell: number | undefined; readonly line: number } {
  const cell = span.file.cells?.findLast(({ start }) => start <= span.start);
  return { cell: cell?.number, line: lineOf(span) - (cell ? positionAt(span.file, cell.start).line - 1 : 0) };
}

/** `app.py:3`, or `app.ipynb:cell 2:3`. */
export function showLine(span: Span): string {
  const { cell, line } = cellLineOf(span);
  return `${span.file.name}${cell === undefined ? "" : `:cell ${cell}`}:${line}`;
}
