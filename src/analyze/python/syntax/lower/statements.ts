import { trimmed } from "../../../../base/trimmed.ts";
import { Fault, tooDeep } from "../fault.ts";
import { MAX_SYNTAX_DEPTH } from "../limits.ts";
import type { Statement } from "../nodes.ts";
import { type Line, unexpectedIndent } from "../scan/lines.ts";
import type { TreeNode } from "../tree.ts";
import { clauseOf, endOf, keywordOf } from "./clauses.ts";
import { lowerCompound } from "./compound-statements.ts";
import { type Context, recover } from "./context.ts";
import { lowerDefinition } from "./definitions.ts";
import { lowerSimpleStatement } from "./simple-statements.ts";

const followers = new Set(["elif", "else", "except", "finally"]);

export function lowerBlock(context: Context, lines: readonly Line[]): readonly Statement[] {
  const { file, depth } = context;
  const statements: Statement[] = [];
  for (let index = 0; index < lines.length;) {
    const group = lines.slice(index, statementEnd(lines, index));
    index += group.length;
    const { start } = group[0] as Line;
    try {
      if (++context.depth > MAX_SYNTAX_DEPTH) throw tooDeep(group[0] as Line);
      if (group.some(({ tokens }) => tokens.length === 0))
        statements.push({ kind: "broken", file, start, end: endOf(group) });
      else addStatements(context, group, statements);
      context.depth = depth;
    } catch (fault) {
      recover(context, fault, depth);
      statements.push({ kind: "broken", file, start, end: endOf(group) });
    }
  }
  return trimmed(statements);
}

/** One statement takes its decorators, its first line, and the clauses that follow it. */
function statementEnd(lines: readonly Line[], first: number): number {
  let index = first;
  while (index < lines.length - 1 && lines[index]?.tokens[0]?.type === "@") index++;
  const head = lines[index++] as Line;
  if (head.tokens.length > 0 && !keywordOf(head)) return index;
  while (index < lines.length && followers.has(lines[index]?.tokens[0]?.type ?? "")) index++;
  return index;
}

function addStatements(context: Context, group: readonly Line[], statements: Statement[]): void {
  const first = group[0] as Line;
  const keyword = keywordOf(first);
  if (keyword === undefined) {
    addSimpleStatements(context, first, statements);
  } else if (keyword === "@" || keyword === "def" || keyword === "class") {
    statements.push(lowerDefinition(context, group));
  } else if (followers.has(keyword)) {
    throw new Fault(first.tokens[0] ?? first, `this \`${keyword}\` follows no statement that it could belong to`);
  } else {
    statements.push(
      lowerCompound(
        context,
        group.map((line) => clauseOf(context, line)),
      ),
    );
  }
}

function addSimpleStatements(context: Context, { tokens, block }: Line, statements: Statement[]): void {
  // The lines below may be the rest of it, after a bracket that is missing.
  if (block[0]) throw unexpectedIndent(block[0]);
  for (let start = 0, end = 0; start < tokens.length; start = ++end) {
    while (end < tokens.length && tokens[end]?.type !== ";") end++;
    if (end === start) throw new Fault(tokens[end] as TreeNode, "a statement is missing before this `;`");
    statements.push(lowerSimpleStatement(context, end - start === tokens.length ? tokens : tokens.slice(start, end)));
  }
}
