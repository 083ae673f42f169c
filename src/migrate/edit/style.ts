import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { cachedByObject } from "../../base/cached.ts";
import { type SourceFile, type Span, textOf } from "../../base/source.ts";
import type { Code } from "../source/code.ts";

/** How a file is written, so that new code looks like its neighbours. */
export interface Style {
  readonly quote: string;
  /** One level of indentation. */
  readonly unit: string;
  readonly width: number;
}

const USUAL_WIDTHS = [88, 100, 120];

export const styleOf = cachedByObject((file: SourceFile): Style => {
  const count = (pattern: RegExp): number => file.text.match(pattern)?.length ?? 0;
  const longest = file.text.split(/[\r\n]/).reduce((most, line) => Math.max(most, line.length), 0);
  return {
    quote: count(/[([{=,:] ?'/g) > count(/[([{=,:] ?"(?!"")/g) ? "'" : '"',
    unit: /^(?:def|class|if|for|with) .*:[\r\n]+([ \t]+)\S/m.exec(file.text)?.[1] ?? "    ",
    width: USUAL_WIDTHS.find((width) => longest <= width) ?? 120,
  };
});

/** A Python string literal. */
export function quoted(text: string, quote: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return quote === '"' ? `"${escaped}"` : `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** The quote for a new string at `node`. Before Python 3.12 an f-string cannot hold its own. */
export function quoteAt(code: Code, node: Expression): string {
  const around = code.formattedStringAround(node);
  if (!around) return styleOf(node.file).quote;
  let before = node.file.text.slice(around.start, node.start);
  for (const part of around.parts.toReversed())
    if (typeof part !== "string" && part.start < node.start)
      before = before.slice(0, part.start - around.start) + before.slice(part.end - around.start);
  const open = /^(?:[^'"]|("""|'''|"|')(?:\\.|(?!\1)[^\\])*\1)*(['"])/s.exec(before)?.[2];
  return open === "'" ? '"' : "'";
}

export function lineStart({ text }: SourceFile, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return start;
}

/** Before the line's end mark. */
export function lineEnd({ text }: SourceFile, offset: number): number {
  let end = offset;
  while (end < text.length && text[end] !== "\n" && text[end] !== "\r") end++;
  return end;
}

export function nextLineStart(file: SourceFile, offset: number): number {
  const end = lineEnd(file, offset);
  return Math.min(file.text.length, end + (file.text.startsWith("\r\n", end) ? 2 : 1));
}

/** The end of the line before the one that holds `offset`; negative on the first line. */
export function previousLineEnd(file: SourceFile, offset: number): number {
  const start = lineStart(file, offset);
  return start - (start > 1 && file.text.startsWith("\r\n", start - 2) ? 2 : 1);
}

export function lineAt(file: SourceFile, offset: number): string {
  return file.text.slice(lineStart(file, offset), lineEnd(file, offset));
}

/** The indentation of the line on which the span starts. */
export function indentOf({ file, start }: Pick<Span, "file" | "start">): string {
  return /^[ \t]*/.exec(lineAt(file, start))?.[0] ?? "";
}

export function columnOf({ file, start }: Pick<Span, "file" | "start">): number {
  return start - lineStart(file, start);
}

export function startsLine(span: Span): boolean {
  return columnOf(span) === indentOf(span).length;
}

export function isMultiline(span: Span): boolean {
  return /[\r\n]/.test(textOf(span));
}
