import { type Span, textOf } from "../../../text/source.ts";
import { decodeString } from "./lower/escapes.ts";
import { Scanner } from "./scan/scanner.ts";

/** A text, and where each stretch of it stands in the source. */
export interface WrittenText {
  readonly text: string;
  readonly locate: (start: number, end: number) => Span;
}

/** Stands for a field of an f-string. It is a name to JavaScript. */
export const FIELD = "$field$";

const PLAIN_UNIT = /\\(?:\r\n|[0-7]{1,3}|x\w{2}|u\w{4}|U\w{8}|[^])|[^]/g;
const FORMATTED_UNIT = new RegExp(String.raw`\{\{|\}\}|${PLAIN_UNIT.source}`, "g");

/** The value of a string literal or an f-string, with its escapes decoded and its pieces joined. */
export function writtenString(literal: Span): WrittenText {
  const source = `(${textOf(literal)})`;
  const [starts, ends]: [number[], number[]] = [[], []];
  let text = "";
  function add(value: string, start: number, end: number): void {
    for (text += value; starts.length < text.length; ends.push(end)) starts.push(start);
  }
  for (const piece of new Scanner(source).scanLine()[0]?.children[1]?.children ?? []) {
    const units = piece.type.includes("f") ? FORMATTED_UNIT : PLAIN_UNIT;
    let start = piece.start;
    for (const field of [...piece.children, undefined]) {
      for (const { 0: unit, index } of source.slice(start, field?.start ?? piece.end).matchAll(units)) {
        const value = unit.startsWith("\\") ? decodeString(unit, piece.type.includes("r"), piece) : unit.charAt(0);
        add(value ?? unit, start + index, start + index + unit.length);
      }
      if (field) add(FIELD, field.start, (start = field.end));
    }
  }
  const at = (offset: number | undefined): number => literal.start + (offset ?? 1) - 1;
  return { text, locate: (start, end) => ({ file: literal.file, start: at(starts[start]), end: at(ends[end - 1]) }) };
}
