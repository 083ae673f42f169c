import { lastOf } from "../../../../base/last.ts";
import { Fault } from "../fault.ts";
import type { Line } from "../scan/lines.ts";
import { OPERAND, retyped, token, type TreeNode } from "../tree.ts";
import type { Context } from "./context.ts";

/** One part of a compound statement. */
export interface Clause {
  readonly keyword: string;
  readonly start: number;
  readonly end: number;
  /** Up to and with the colon. */
  readonly header: readonly TreeNode[];
  /** The indented lines, or what follows the colon as a line of its own. */
  readonly body: readonly Line[];
}

// prettier-ignore
const keywords = new Set(["@", "class", "def", "elif", "else", "except", "finally", "for", "if", "try", "while", "with"]);

/** What makes a line part of a compound statement. `match` is a keyword only before a colon that ends the line. */
export function keywordOf({ tokens }: Line): string | undefined {
  const first = tokens[tokens[0]?.type === "async" ? 1 : 0];
  if (first?.name === "match") return lastOf(tokens)?.type === ":" ? "match" : undefined;
  return first && keywords.has(first.type) ? first.type : undefined;
}

export function clauseOf(context: Context, line: Line, keyword = keywordOf(line) ?? ""): Clause {
  const { start, block } = line;
  const tokens = keyword === "match" || keyword === "case" ? withSoftKeyword(line.tokens, keyword) : line.tokens;
  const last = lastOf(tokens) as TreeNode;
  const end = endOf([line]);
  const colon = colonIndex(tokens);
  if (colon < 0) {
    const fault = new Fault(last, `a \`:\` is missing at the end of this \`${keyword}\` line`);
    if (block.length === 0) throw fault;
    context.report(fault);
    return { keyword, start, end, header: [...tokens, retyped(last, ":")], body: block };
  }
  const rest = tokens[colon + 1];
  if (rest) {
    const body = [{ start: rest.start, end: line.end, tokens: tokens.slice(colon + 1), block }];
    return { keyword, start, end, header: tokens.slice(0, colon + 1), body };
  }
  if (block.length === 0) throw new Fault(last, `an indented block is missing after this \`${keyword}\` line`);
  return { keyword, start, end, header: tokens, body: block };
}

/** Where the last of the lines ends, with all that is indented under it. */
export function endOf(lines: readonly Line[]): number {
  let line = lastOf(lines) as Line;
  while (line.block.length > 0) line = lastOf(line.block) as Line;
  return line.end;
}

function colonIndex(tokens: readonly TreeNode[]): number {
  let lambdas = 0;
  return tokens.findIndex(({ type }) => {
    if (type === "lambda") lambdas++;
    return type === ":" && lambdas-- === 0;
  });
}

/** The scanner took the keyword for a name, and so any brackets after it for a call. */
function withSoftKeyword(tokens: readonly TreeNode[], keyword: string): TreeNode[] {
  return tokens.map((part, index) => {
    if (index === 0) return retyped(part, keyword);
    return index === 1 && part.type === "group" ? token("group", part.start, part.end, OPERAND, part.children) : part;
  });
}
