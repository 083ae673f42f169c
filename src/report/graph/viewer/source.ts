import { counted } from "../../../base/plural.ts";
import type { Excerpt } from "./data.ts";
import { element } from "./dom.ts";

const KEYWORDS =
  "and as async await class def elif else except False finally for from if import in is lambda None not or pass raise return True try while with yield";

const TOKEN = new RegExp(
  String.raw`(#.*|"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|@[\w.]+|\b(?:${KEYWORDS.replaceAll(" ", "|")})\b)`,
);

function classOf(token: string): string {
  if (token.startsWith("#")) return "comment";
  return /^["']/.test(token) ? "string" : "keyword";
}

export function showSource({ firstLine, text, omittedLines }: Excerpt): HTMLElement {
  const lines: HTMLElement[][] = [[]];
  // Splitting on a group puts the tokens at the odd places.
  for (const [index, token] of text.split(TOKEN).entries()) {
    for (const [row, piece] of token.split("\n").entries()) {
      if (row > 0) lines.push([]);
      lines.at(-1)?.push(element("span", { className: index % 2 ? classOf(token) : "" }, piece));
    }
  }
  const rows = lines.map((spans, index) => {
    const row = element("div", {}, ...spans);
    row.dataset.line = String(firstLine + index);
    return row;
  });
  const rest = omittedLines > 0 && element("div", { className: "comment" }, `… ${counted(omittedLines, "more line")}`);
  return element("pre", { className: "source", tabIndex: 0 }, ...rows, rest);
}
