import type { ChalkInstance } from "chalk";
import { eastAsianWidth } from "get-east-asian-width";
import { lineStarts, positionAt } from "../../text/position.ts";
import { printable } from "../../text/printable.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import { placeOf } from "./place.ts";

export interface Mark {
  readonly span: Span;
  readonly symbol: "^" | "-";
  readonly label: string;
  readonly paint: ChalkInstance;
}

/** A longer line, as of minified code, is cut down to the part that is marked. */
const MAX_LINE_LENGTH = 140;
const LEAD_IN = 40;
/** A label that would end past this column goes under its mark. */
const LABEL_WIDTH = 100;
/** Of a span over several lines. */
const MAX_SPAN_LINES = 6;

function shown(code: string): string {
  return printable(code.replaceAll("\t", "    "));
}

function widthOf(code: string): number {
  if (/^[ -~]*$/.test(code)) return code.length;
  let width = 0;
  for (const character of shown(code))
    width += /[\p{Mn}\p{Me}\p{Cf}]/u.test(character) ? 0 : eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}

function lineSpan(file: SourceFile, line: number): Span {
  const start = lineStarts(file)[line - 1] ?? file.text.length;
  return { file, start, end: start + file.text.slice(start, lineStarts(file)[line]).trimEnd().length };
}

function clipped(line: Span, focus: number): Span {
  const { text } = line.file;
  if (line.end - line.start <= MAX_LINE_LENGTH) return line;
  const start = focus - line.start > MAX_LINE_LENGTH - LEAD_IN ? focus - LEAD_IN : line.start;
  const betweenCharacters = (offset: number): number => offset - Number(/[\udc00-\udfff]/.test(text.charAt(offset)));
  return {
    ...line,
    start: betweenCharacters(start),
    end: betweenCharacters(Math.min(line.end, start + MAX_LINE_LENGTH)),
  };
}

/** A line of code, and under it a row for each mark that starts on it. A mark out of view gets the line again. */
function rowsOf(line: Span, marks: readonly Mark[]): { code: string; underlines: string[] }[] {
  const { text } = line.file;
  const { start, end } = clipped(line, marks[0]?.span.start ?? line.start);
  const prefix = start > line.start ? "..." : "";
  const inView = marks.filter(({ span }) => span.start < end || end === line.end);
  const underlines = inView.flatMap(({ span, symbol, label, paint }) => {
    const indent = prefix.length + widthOf(text.slice(start, Math.min(span.start, end)));
    const width = Math.max(1, widthOf(text.slice(span.start, Math.min(span.end, end))));
    const underline = " ".repeat(indent) + paint(symbol.repeat(width));
    if (label === "") return [underline];
    if (indent + width + widthOf(label) < LABEL_WIDTH) return [`${underline} ${paint(printable(label))}`];
    const labelIndent = Math.max(0, Math.min(indent, LABEL_WIDTH - widthOf(label)));
    return [underline, " ".repeat(labelIndent) + paint(printable(label))];
  });
  const code = prefix + shown(text.slice(start, end)) + (end < line.end ? "..." : "");
  return [{ code, underlines }, ...(inView.length < marks.length ? rowsOf(line, marks.slice(inView.length)) : [])];
}

/** The marked lines, the rest of the main span, and any single line between two of those. */
function linesToShow(marks: readonly Mark[]): number[] {
  const lines = new Set<number>();
  for (const { span, symbol } of marks) {
    const first = positionAt(span.file, span.start).line;
    const last = symbol === "^" ? positionAt(span.file, Math.max(span.start, span.end - 1)).line : first;
    for (let line = first; line <= Math.min(last, first + MAX_SPAN_LINES - 1); line++) lines.add(line);
    lines.add(last);
  }
  for (const line of [...lines]) if (lines.has(line + 2)) lines.add(line + 1);
  return [...lines].sort((a, b) => a - b);
}

/** The code around marks of one file, or of one cell of a notebook, with line numbers `gutter` wide. */
export function codeFrame(marks: readonly Mark[], gutter: number, colours: ChalkInstance): string[] {
  const sorted = marks.toSorted((a, b) => a.span.start - b.span.start);
  const row = (number: string, content: string): string =>
    `${colours.blue.bold(`${number.padStart(gutter)} |`)} ${content}`.trimEnd();
  const file = sorted[0]?.span.file;
  if (!file) return [];
  const lines = linesToShow(sorted);
  const body = lines.flatMap((line, index) => {
    const span = lineSpan(file, line);
    const here = sorted.filter((mark) => positionAt(file, mark.span.start).line === line);
    return [
      ...(index > 0 && lines[index - 1] !== line - 1 ? [colours.blue.bold("...")] : []),
      ...rowsOf(span, here).flatMap(({ code, underlines }) => [
        row(String(placeOf(span).line), code),
        ...underlines.map((underline) => row("", underline)),
      ]),
    ];
  });
  return [row("", ""), ...body, row("", "")];
}
