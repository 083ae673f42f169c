import { lastOf } from "../../../../base/last.ts";
import { Fault, tooDeep } from "../fault.ts";
import { MAX_SYNTAX_DEPTH } from "../limits.ts";
import type { ExceptHandler, MatchCase, Statement, Try, With } from "../nodes.ts";
import type { Line } from "../scan/lines.ts";
import { bracketOf, type TreeNode } from "../tree.ts";
import { type Clause, clauseOf } from "./clauses.ts";
import { after, child, type Context, identifier, items } from "./context.ts";
import { lowerBareTuple, lowerExpression } from "./expressions.ts";
import { lowerCaseHeader } from "./patterns.ts";
import { splitAlias } from "./regroup.ts";
import { lowerBlock } from "./statements.ts";
import { lowerTarget } from "./targets.ts";

/** The clauses that may follow each clause of a statement. */
const order: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  if: { if: ["elif", "else"], elif: ["elif", "else"] },
  for: { for: ["else"] },
  while: { while: ["else"] },
  try: { try: ["except", "finally"], except: ["except", "else", "finally"], else: ["finally"] },
};

export function checkOrder(clauses: readonly Clause[]): void {
  const allowed = order[(clauses[0] as Clause).keyword];
  for (const [index, { keyword, header }] of clauses.entries()) {
    const previous = index > 0 ? clauses[index - 1]?.keyword : undefined;
    if (previous && !allowed?.[previous]?.includes(keyword)) {
      throw new Fault(header[0] as TreeNode, `\`${keyword}\` cannot follow \`${previous}\``);
    }
    if (header.length > 2 && (keyword === "else" || keyword === "try" || keyword === "finally")) {
      throw new Fault(header[1] as TreeNode, `a \`:\` must follow \`${keyword}\` directly`);
    }
  }
}

export function lowerCompound(context: Context, clauses: readonly Clause[]): Statement {
  checkOrder(clauses);
  const { file } = context;
  const first = clauses[0] as Clause;
  const { keyword, start } = first;
  const { end } = lastOf(clauses) as Clause;
  if (keyword === "if") return lowerIf(context, clauses);
  if (keyword === "try") return lowerTry(context, clauses);
  const header = context.parse(keyword === "match" ? "match" : "header", first.header);
  if (keyword === "match") {
    const subject = lowerBareTuple(context, header.children.slice(1, -1));
    return { kind: "match", file, start, end, subject, cases: first.body.map((line) => lowerCase(context, line)) };
  }
  if (keyword === "with") {
    return {
      kind: "with",
      file,
      start,
      end,
      items: lowerWithItems(context, child(header, -2)),
      body: lowerBlock(context, first.body),
    };
  }
  const subject = lowerExpression(context, child(header, -2));
  const target = keyword === "for" ? lowerTarget(context, child(header, -4)) : undefined;
  const body = lowerBlock({ ...context, inLoop: true }, first.body);
  const otherwise = lowerClause(context, clauses, "else");
  return target
    ? { kind: "for", file, start, end, target, iterable: subject, body, otherwise }
    : { kind: "while", file, start, end, test: subject, body, otherwise };
}

function lowerClause(context: Context, clauses: readonly Clause[], keyword: string): readonly Statement[] {
  return lowerBlock(context, clauses.find((clause) => clause.keyword === keyword)?.body ?? []);
}

function lowerIf(context: Context, clauses: readonly Clause[]): Statement {
  const { file, depth } = context;
  const { end } = lastOf(clauses) as Clause;
  const branches = clauses.filter(({ keyword }) => keyword !== "else");
  // Only the chain counts here, so that a long one leaves its last branches room for their own nesting.
  const beyond = branches[MAX_SYNTAX_DEPTH - depth];
  if (beyond) throw tooDeep(beyond.header[0] as TreeNode);
  let otherwise = lowerClause(context, clauses, "else");
  for (const { keyword, start, header, body } of branches.reverse()) {
    const test = lowerExpression(context, child(context.parse(keyword === "if" ? "header" : "elif", header), 1));
    otherwise = [{ kind: "if", file, start, end, test, body: lowerBlock(context, body), otherwise }];
  }
  return otherwise[0] as Statement;
}

function lowerTry(context: Context, clauses: readonly Clause[]): Try {
  const { start, header, body } = clauses[0] as Clause;
  if (clauses.length === 1) throw new Fault(header[0] as TreeNode, "this `try` has no `except` or `finally`");
  return {
    kind: "try",
    file: context.file,
    start,
    end: (lastOf(clauses) as Clause).end,
    body: lowerBlock(context, body),
    handlers: clauses.filter(({ keyword }) => keyword === "except").map((clause) => lowerHandler(context, clause)),
    otherwise: lowerClause(context, clauses, "else"),
    finally: lowerClause(context, clauses, "finally"),
  };
}

function lowerHandler(context: Context, { start, end, header, body }: Clause): ExceptHandler {
  const node = context.parse("except", header);
  const parts = node.children.slice(child(node, 1).type === "*" ? 2 : 1, -1);
  const split = parts.length === 1 ? splitAlias(parts[0] as TreeNode) : undefined;
  const alias = split ? split.alias : after(node, "as");
  const types = split ? [split.value] : alias ? parts.slice(0, 1) : parts;
  return {
    file: context.file,
    start,
    end,
    type: types.length > 0 ? lowerBareTuple(context, types) : undefined,
    name: alias && identifier(alias),
    body: lowerBlock(context, body),
  };
}

function lowerWithItems(context: Context, clause: TreeNode): With["items"] {
  let nodes = items(clause).map((item) => child(item, 0));
  const [only] = nodes;
  if (only && nodes.length === 1 && bracketOf(only) === "(" && only.children.length > 2) {
    const inside = context.parse("alone", only.children);
    if (inside.type !== "generator_expression") nodes = items(inside);
  }
  return nodes.map(splitAlias).map(({ value, alias }) => ({
    value: lowerExpression(context, value),
    target: alias && lowerTarget(context, alias),
  }));
}

function lowerCase(context: Context, line: Line): MatchCase {
  if (line.tokens[0]?.name !== "case")
    throw new Fault(line.tokens[0] ?? line, "only `case` can stand directly under `match`");
  const { start, end, header, body } = clauseOf(context, line, "case");
  return { file: context.file, start, end, ...lowerCaseHeader(context, header), body: lowerBlock(context, body) };
}
