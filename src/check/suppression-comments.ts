import type { Module } from "../analyze/python/syntax/nodes.ts";
import { type SyntaxNode, walk } from "../analyze/python/syntax/walk.ts";
import type { TextEdit } from "../text/edit.ts";
import { lineOf, lineStarts, positionAt } from "../text/position.ts";
import { type SourceFile, type Span, textOf } from "../text/source.ts";

export interface Suppression {
  /** From its `#` to its `]`. */
  readonly span: Span;
  /** `undefined` for all rules. */
  readonly rules: readonly string[] | undefined;
  /** It hides the findings that start on these lines. */
  readonly firstLine: number;
  readonly lastLine: number;
  /** It follows code, and also hides a finding that starts above and reaches its line. */
  readonly trailing: boolean;
  /** It could not be read, and hides nothing. */
  readonly malformed: boolean;
}

const PYTHON_COMMENT = /#[ \t]*relay-lint:[ \t]*([\w-]*)(?:[ \t]*\[([^\]\r\n]*)\])?/g;
const SCRIPT_COMMENT = /\/\/[ \t]*relay-lint:[ \t]*([\w-]*)(?:[ \t]*\[([^\]\r\n]*)\])?/g;

/** The start of the first code after the line that holds `offset`. */
function nextCode(text: string, offset: number): number {
  const gap = /[^\r\n]*\s*/y;
  gap.lastIndex = offset;
  do gap.exec(text);
  while (text[gap.lastIndex] === "#");
  return gap.lastIndex;
}

/** The nodes that hold the offset, outermost first. */
export function nodesAt(module: Module, offset: number): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  walk(module.body, (node) => node.start <= offset && offset < node.end && nodes.push(node) > 0);
  return nodes;
}

export function isStringNode({ kind }: SyntaxNode): boolean {
  return kind === "constant" || kind === "fstring" || kind === "opaque";
}

/** A string node may be several pieces with comments between them, so its quotes decide. */
function isInString(module: Module, offset: number): boolean {
  const node = nodesAt(module, offset).find(isStringNode);
  if (!node) return false;
  let quote: string | undefined;
  let inComment = false;
  for (const [token] of module.file.text.slice(node.start, offset).matchAll(/\\[\\"']|"""|'''|["'#\r\n]/g)) {
    if (quote) quote = token.startsWith(quote) ? undefined : quote;
    else if (inComment || token === "#") inComment = !/[\r\n]/.test(token);
    else if (/^["']/.test(token)) quote = token;
  }
  return quote !== undefined;
}

/** The end of the statement that starts at `start` or, inside brackets, of the argument or item. */
function endOfCodeAt(module: Module, start: number): number {
  const { text } = module.file;
  const lead = /(?:\w+\s*=(?!=)\s*|\*\*|(?:"[^"\n]*"|'[^'\n]*')\s*:\s*)?[(\s]*/y;
  lead.lastIndex = start;
  lead.exec(text);
  const startingAt = (offset: number): SyntaxNode | undefined =>
    nodesAt(module, offset).find((node) => node.start === offset);
  return Math.max(startingAt(start)?.end ?? start, startingAt(lead.lastIndex)?.end ?? start);
}

/** `parse` is missing for JavaScript, where a comment on a line of its own covers the next line. */
export function readSuppressions(file: SourceFile, parse: (() => Module) | undefined): Suppression[] {
  if (!file.text.includes("relay-lint:")) return [];
  const module = parse?.();
  return [...file.text.matchAll(module ? PYTHON_COMMENT : SCRIPT_COMMENT)].flatMap((match): Suppression[] => {
    const [comment, verb, list] = match;
    if (module && isInString(module, match.index)) return [];
    const span = { file, start: match.index, end: match.index + comment.length };
    const line = lineOf(span);
    const rules = list?.split(/[\s,]+/).filter((name) => name !== "");
    // A slip such as `ignore(rule)` or `ignore: rule` must not turn every rule off.
    const endsWell = list !== undefined || /^[ \t]*($|[\r\n#]|--? )/.test(file.text.slice(span.end, span.end + 80));
    const malformed = (verb !== "ignore" && verb !== "ignore-file") || !endsWell || rules?.length === 0;
    const trailing = !/^\s*(#|$)/.test(file.text.slice(lineStarts(file)[line - 1], span.start));
    const suppression = { span, rules, trailing, malformed };
    if (verb === "ignore-file") return [{ ...suppression, firstLine: 1, lastLine: Infinity }];
    if (trailing) return [{ ...suppression, firstLine: line, lastLine: line }];
    const start = nextCode(file.text, span.end);
    return [
      { ...suppression, firstLine: line, lastLine: positionAt(file, module ? endOfCodeAt(module, start) : start).line },
    ];
  });
}

/** The comment with another list of rules. */
export function withRules({ span }: Suppression, rules: readonly string[]): TextEdit {
  return { span, text: textOf(span).replace(/\[.*\]/, () => `[${rules.join(", ")}]`) };
}
