import { counted } from "../../../base/plural.ts";
import type { LineRange } from "../../../queries/graph/graph.ts";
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

export function showSource(
  { file, firstLine, text, omittedLines }: Excerpt,
  marked: readonly LineRange[],
): HTMLElement {
  const lines: HTMLElement[][] = [[]];
  // Splitting on a group puts the tokens at the odd places.
  for (const [index, token] of text.split(TOKEN).entries()) {
    for (const [row, piece] of token.split("\n").entries()) {
      if (row > 0) lines.push([]);
      lines.at(-1)?.push(element("span", { className: index % 2 ? classOf(token) : "" }, piece));
    }
  }
  const rows = lines.map((spans, index) => {
    const line = firstLine + index;
    const isMarked = marked.some((range) => range.file === file && range.first <= line && line <= range.last);
    const row = element(isMarked ? "mark" : "div", {}, ...spans);
    row.dataset.line = String(line);
    return row;
  });
  const rest = omittedLines > 0 && element("div", { className: "comment" }, `… ${counted(omittedLines, "more line")}`);
  return element("pre", { className: "source" }, ...rows, rest);
}
