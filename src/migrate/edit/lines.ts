import { type SourceFile, type Span, textOf } from "../../text/source.ts";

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

export function restOfLine(file: SourceFile, offset: number): string {
  return file.text.slice(offset, lineEnd(file, offset));
}
