import { printable } from "../../text/printable.ts";

/** Spells out what XML forbids, and what would break a line or reorder the text around it. */
export function visible(text: string): string {
  return printable(text).replaceAll("\t", "\\t");
}

/** For text and attributes in SVG, HTML and Graphviz's HTML-like labels. */
export function escapeMarkup(text: string): string {
  return visible(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60]|\p{Emoji_Presentation}|[\u{20000}-\u{3ffff}]/u;

/** Its width in the cells of a monospace font. */
export function cellsOf(text: string): number {
  let cells = 0;
  for (const char of text) cells += WIDE.test(char) ? 2 : /\p{Mn}/u.test(char) ? 0 : 1;
  return cells;
}

/** Breaks after commas where it can, else after other separators, else anywhere. */
function piecesOf(text: string, width: number): string[] {
  const split = (pieces: string[], at: RegExp): string[] =>
    pieces.flatMap((piece) => (cellsOf(piece) > width ? piece.split(at) : [piece]));
  return [/(?<=, )/, /(?<=: )/, /(?<=[ _/-])/, /(?!\p{M})/u].reduce(split, [text]);
}

/** At most `maxLines` lines of about `width` cells. */
export function wrap(text: string, width: number, maxLines: number): string[] {
  const lines: string[] = [];
  let line = "";
  for (const piece of piecesOf(visible(text), width)) {
    if (line !== "" && cellsOf(line + piece.trimEnd()) > width) {
      if (lines.length + 1 === maxLines) return [...lines, `${line.trimEnd()}…`];
      lines.push(line.trimEnd());
      line = "";
    }
    line += piece;
  }
  return [...lines, line];
}
