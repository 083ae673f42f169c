import { Fault, unexpected } from "../fault.ts";
import type { ClassDefinition, Expression, FunctionDefinition } from "../nodes.ts";
import { type Line, unexpectedIndent } from "../scan/lines.ts";
import { bracketOf, type TreeNode } from "../tree.ts";
import { type Clause, clauseOf, keywordOf } from "./clauses.ts";
import { checkOrder } from "./compound-statements.ts";
import { child, type Context } from "./context.ts";
import { lowerExpression, lowerName } from "./expressions.ts";
import { lowerArguments, lowerParameters } from "./signatures.ts";
import { lowerBlock } from "./statements.ts";

/** A function or a class, from the lines of its decorators and its own. */
export function lowerDefinition(context: Context, lines: readonly Line[]): FunctionDefinition | ClassDefinition {
  const count = lines.findIndex((line) => keywordOf(line) !== "@");
  const keyword = count < 0 ? undefined : keywordOf(lines[count] as Line);
  if (keyword !== "def" && keyword !== "class") {
    throw new Fault(lines.at(count < 0 ? -1 : count - 1) as Line, "a `def` or a `class` must follow this decorator");
  }
  const decorators = lines.slice(0, count).map((line) => lowerDecorator(context, line));
  const clauses = lines.slice(count).map((line) => clauseOf(context, line));
  checkOrder(clauses);
  const lower = keyword === "def" ? lowerFunction : lowerClass;
  return lower(context, (lines[0] as Line).start, decorators, clauses[0] as Clause);
}

function lowerDecorator(context: Context, { tokens, block }: Line): Expression {
  if (block[0]) throw unexpectedIndent(block[0]);
  return lowerExpression(context, child(context.parse("decorator", tokens), 1));
}

/** Type parameters mean nothing at run time, so they are passed over. */
export function withoutTypeParameters(tokens: readonly TreeNode[], index: number): readonly TreeNode[] {
  return bracketOf(tokens[index]) === "[" ? tokens.toSpliced(index, 1) : tokens;
}

function lowerFunction(context: Context, start: number, decorators: Expression[], clause: Clause): FunctionDefinition {
  const { file } = context;
  const isAsync = clause.header[0]?.type === "async";
  const [nameToken, list, arrow, ...rest] = withoutTypeParameters(clause.header.slice(isAsync ? 2 : 1), 1);
  const name = lowerName(context, nameToken as TreeNode);
  if (!list || !arrow || bracketOf(list) !== "(") throw new Fault(name, "a function needs brackets after its name");
  if (arrow.type !== ":" && (arrow.type !== "->" || rest.length < 2)) throw unexpected(arrow);
  const parameters = lowerParameters(context, context.parse("parameters", list.children));
  const returns = rest.length > 0 ? lowerExpression(context, context.parse("alone", rest.slice(0, -1))) : undefined;
  const scope = { yields: false };
  const body = lowerBlock({ ...context, inLoop: false, function: scope }, clause.body);
  const header = { file, start: clause.start, end: list.end };
  return {
    kind: "function",
    file,
    start,
    end: clause.end,
    name,
    decorators,
    parameters,
    header,
    returns,
    isAsync,
    isGenerator: scope.yields,
    body,
  };
}

function lowerClass(context: Context, start: number, decorators: Expression[], clause: Clause): ClassDefinition {
  const [nameToken, ...rest] = withoutTypeParameters(clause.header.slice(1), 1);
  const name = lowerName(context, nameToken as TreeNode);
  const list = bracketOf(rest[0]) === "(" ? rest.shift() : undefined;
  if (rest.length > 1) throw unexpected(rest[0] as TreeNode);
  const { args, keywords } = list ? lowerArguments(context, list) : { args: [], keywords: [] };
  const body = lowerBlock({ ...context, inLoop: false, function: undefined }, clause.body);
  return { kind: "class", file: context.file, start, end: clause.end, name, decorators, bases: args, keywords, body };
}
