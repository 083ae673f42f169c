import type { ExceptHandler, Expression, If, Statement, With } from "../nodes.ts";
import type { TreeNode } from "../tree.ts";
import { walk } from "../walk.ts";
import { after, child, type Context, Fault, identifier, items, unexpected } from "./context.ts";
import { lowerBareTuple, lowerExpression, lowerName, lowerOptional } from "./expressions.ts";
import { lowerCaseHeader } from "./patterns.ts";
import { splitAlias } from "./regroup.ts";
import { lowerArguments, lowerParameters } from "./signatures.ts";
import { lowerSimpleStatement } from "./simple-statements.ts";

export function lowerBlock(context: Context, block: TreeNode | undefined): Statement[] {
  const { file, depth } = context;
  return (block ? items(block) : []).map((node) => {
    try {
      const error = firstError(node);
      if (error) throw unexpected(error);
      return lowerStatement(context, node);
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      context.report(fault);
      context.depth = depth;
      return { kind: "broken", file, start: node.start, end: node.end };
    }
  });
}

function firstError(root: TreeNode): TreeNode | undefined {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "ERROR") return node;
    if (node.type !== "block") for (const part of node.children) pending.push(part);
  }
  return undefined;
}

function lowerStatement(context: Context, node: TreeNode): Statement {
  const { file } = context;
  const { start, end, children } = node;
  const body = (clause: TreeNode | undefined): Statement[] => lowerBlock(context, clause && after(clause, ":"));
  const clause = (type: string): Statement[] => body(children.find((part) => part.type === type));
  switch (node.type) {
    case "if_statement": {
      let otherwise = clause("else_clause");
      for (const branch of [node, ...children.filter(({ type }) => type === "elif_clause")].reverse()) {
        const test = lowerExpression(context, child(branch, 1));
        otherwise = [{ kind: "if", file, start: branch.start, end, test, body: body(branch), otherwise } satisfies If];
      }
      return otherwise[0] as Statement;
    }
    case "for_statement": {
      const target = lowerExpression(context, after(node, "for") as TreeNode);
      const iterable = lowerExpression(context, after(node, "in") as TreeNode);
      return { kind: "for", file, start, end, target, iterable, body: body(node), otherwise: clause("else_clause") };
    }
    case "while_statement":
      return {
        kind: "while",
        file,
        start,
        end,
        test: lowerExpression(context, child(node, 1)),
        body: body(node),
        otherwise: clause("else_clause"),
      };
    case "try_statement": {
      const handlers = children
        .filter(({ type }) => type === "except_clause")
        .map((part) => lowerHandler(context, part));
      return {
        kind: "try",
        file,
        start,
        end,
        body: body(node),
        handlers,
        otherwise: clause("else_clause"),
        finally: clause("finally_clause"),
      };
    }
    case "with_statement":
      return {
        kind: "with",
        file,
        start,
        end,
        items: lowerWithItems(context, after(node, "with") as TreeNode),
        body: body(node),
      };
    case "match_statement": {
      const cases = child(node, -1).children.map((part) => ({
        file,
        start: part.start,
        end: part.end,
        ...lowerCaseHeader(context, part),
        body: body(part),
      }));
      return { kind: "match", file, start, end, subject: lowerBareTuple(context, children.slice(1, -2)), cases };
    }
    case "decorated_definition": {
      const decorators = children.slice(0, -1).map((part) => lowerExpression(context, child(part, 1)));
      return lowerDefinition(context, child(node, -1), start, decorators);
    }
    case "function_definition":
    case "class_definition":
      return lowerDefinition(context, node, start, []);
    default:
      return lowerSimpleStatement(context, node);
  }
}

function lowerDefinition(context: Context, node: TreeNode, start: number, decorators: Expression[]): Statement {
  const { file } = context;
  const { end } = node;
  const body = lowerBlock(context, after(node, ":"));
  const list = node.children.find(({ type }) => type === "parameters" || type === "argument_list");
  if (!list || node.type === "class_definition") {
    const { args, keywords } = list ? lowerArguments(context, list) : { args: [], keywords: [] };
    return {
      kind: "class",
      file,
      start,
      end,
      name: lowerName(context, child(node, 1)),
      decorators,
      bases: args,
      keywords,
      body,
    };
  }
  const isAsync = child(node, 0).type === "async";
  return {
    kind: "function",
    file,
    start,
    end,
    name: lowerName(context, child(node, isAsync ? 2 : 1)),
    decorators,
    parameters: lowerParameters(context, list),
    header: { file, start: node.start, end: list.end },
    returns: lowerOptional(context, after(node, "->")),
    isAsync,
    isGenerator: file.text.slice(start, end).includes("yield") && yields(body),
    body,
  };
}

function yields(body: readonly Statement[]): boolean {
  let found = false;
  walk(body, ({ kind }) => {
    if (kind === "yield") found = true;
    return !found && kind !== "function" && kind !== "lambda";
  });
  return found;
}

function lowerHandler(context: Context, node: TreeNode): ExceptHandler {
  const parts = node.children.slice(child(node, 1).type === "*" ? 2 : 1, -2);
  const split = parts.length === 1 ? splitAlias(parts[0] as TreeNode) : undefined;
  const alias = split ? split.alias : after(node, "as");
  const types = split ? [split.value] : alias ? parts.slice(0, 1) : parts;
  return {
    file: context.file,
    start: node.start,
    end: node.end,
    type: types.length > 0 ? lowerBareTuple(context, types) : undefined,
    name: alias && identifier(context, alias),
    body: lowerBlock(context, child(node, -1)),
  };
}

function lowerWithItems(context: Context, clause: TreeNode): With["items"] {
  let nodes = items(clause).map((item) => child(item, 0));
  const [only] = nodes;
  if (
    nodes.length === 1 &&
    (only?.type === "tuple" || only?.type === "parenthesized_expression") &&
    only.children.length > 2
  ) {
    nodes = items(only);
  }
  return nodes
    .map(splitAlias)
    .map(({ value, alias }) => ({ value: lowerExpression(context, value), target: lowerOptional(context, alias) }));
}
