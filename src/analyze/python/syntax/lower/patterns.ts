import type { Expression, MatchCase, Pattern } from "../nodes.ts";
import { join, token, type TreeNode } from "../tree.ts";
import { child, type Context, identifier, items } from "./context.ts";
import { lowerExpression, lowerName } from "./expressions.ts";
import { opaqueLiteral } from "./literals.ts";

export function lowerCaseHeader(context: Context, header: readonly TreeNode[]): Pick<MatchCase, "pattern" | "guard"> {
  const split = header.findIndex(({ type }) => type === "if");
  const clause = context.parse("case", [...header.slice(0, split).flatMap(spelledOut), ...header.slice(split)]);
  const patterns = clause.children.filter(({ type }) => type === "case_pattern");
  const guard = clause.children.find(({ type }) => type === "if_clause");
  return {
    pattern: child(clause, 2).type === "," ? lowerSequence(context, patterns) : lowerPattern(context, child(clause, 1)),
    guard: guard && lowerExpression(context, child(guard, 1)),
  };
}

const literals = new Set(["string", "number", "None", "True", "False"]);

/** Patterns have a grammar of their own, in which neither brackets nor literals can pass for names. */
function spelledOut(node: TreeNode): TreeNode[] {
  if (node.type === "group") return node.children.flatMap(spelledOut);
  return [literals.has(node.type) ? token(node.type, node.start, node.end, "0 ", node.children) : node];
}

function lowerPattern(context: Context, node: TreeNode): Pattern {
  switch (node.type) {
    case "case_pattern":
      return lowerPattern(context, child(signed(node), 0));
    case "as_pattern":
      return {
        kind: "capture",
        name: identifier(child(node, 2)),
        pattern: lowerPattern(context, child(node, 0)),
      };
    case "union_pattern": {
      const options = signed(node).children.filter(({ type }) => type !== "|");
      return { kind: "alternatives", patterns: options.map((option) => lowerPattern(context, option)) };
    }
    case "tuple_pattern":
      return node.children.length === 3 ? lowerPattern(context, child(node, 1)) : lowerSequence(context, items(node));
    case "list_pattern":
      return lowerSequence(context, items(node));
    case "dict_pattern":
      return lowerMapping(context, node);
    case "class_pattern":
    case "splat_pattern":
    case "keyword_pattern":
      return { kind: "other", names: boundNames(node) };
    default:
      if (node.type === "dotted_name" && node.children.length === 1) {
        return { kind: "capture", name: boundNames(node)[0], pattern: undefined };
      }
      return { kind: "value", value: lowerValue(context, node) };
  }
}

/** In a pattern, tree-sitter leaves a minus sign beside its number. This joins the two. */
function signed(node: TreeNode): TreeNode {
  const children = node.children.flatMap((part, index) => {
    const previous = node.children[index - 1];
    if (part.type === "-") return [];
    return previous?.type === "-" ? join("unary_operator", [previous, part]) : part;
  });
  return join(node.type, children);
}

function lowerValue(context: Context, node: TreeNode): Expression {
  if (node.type === "complex_pattern") return opaqueLiteral(context, node);
  if (node.type !== "dotted_name") return lowerExpression(context, node);
  let value: Expression = lowerName(context, child(node, 0));
  for (const part of node.children.slice(1)) {
    if (part.type === ".") continue;
    value = {
      kind: "attribute",
      file: context.file,
      start: node.start,
      end: part.end,
      object: value,
      name: identifier(part),
    };
  }
  return value;
}

function lowerSequence(context: Context, nodes: readonly TreeNode[]): Pattern {
  if (nodes.some((node) => child(node, 0).type === "splat_pattern")) {
    return { kind: "other", names: nodes.flatMap((node) => boundNames(node)) };
  }
  return { kind: "sequence", patterns: nodes.map((node) => lowerPattern(context, node)) };
}

function lowerMapping(context: Context, node: TreeNode): Pattern {
  const parts = items(signed(node));
  if (parts.some(({ type }) => type === "splat_pattern")) return { kind: "other", names: boundNames(node) };
  const entries = parts.flatMap((part, index) =>
    part.type === ":"
      ? {
          key: lowerValue(context, parts[index - 1] as TreeNode),
          pattern: lowerPattern(context, parts[index + 1] as TreeNode),
        }
      : [],
  );
  return { kind: "mapping", entries };
}

function boundNames(node: TreeNode): string[] {
  if (node.type === "identifier") return node.name === "_" ? [] : [node.name];
  if (node.type === "string" || (node.type === "dotted_name" && node.children.length > 1)) return [];
  const labelled = node.type === "class_pattern" || node.type === "keyword_pattern";
  return node.children.slice(labelled ? 1 : 0).flatMap((part) => boundNames(part));
}
