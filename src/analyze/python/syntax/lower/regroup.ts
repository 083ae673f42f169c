import { join, type TreeNode } from "../tree.ts";
import { child } from "./context.ts";

/** tree-sitter may read `*f(x)` as a call of `*f`. This gives the operand of the star. */
export function withoutStar(node: TreeNode): TreeNode {
  const first = child(node, 0);
  return first.type === "*" ? child(node, 1) : join(node.type, node.children.with(0, withoutStar(first)));
}

const openEnded = new Set(["conditional_expression", "lambda", "boolean_operator", "not_operator"]);

/** Splits `value as target`. tree-sitter binds the `as` in `a if b else c as d` to `c` alone. */
export function splitAlias(node: TreeNode): { readonly value: TreeNode; readonly alias: TreeNode | undefined } {
  if (node.type === "as_pattern") {
    return { value: child(node, 0), alias: child(child(node, 2), 0) };
  }
  if (!openEnded.has(node.type)) return { value: node, alias: undefined };
  const { value, alias } = splitAlias(child(node, -1));
  return { value: alias ? join(node.type, node.children.with(-1, value)) : node, alias };
}

/** tree-sitter reads `x := a if b else c` as `(x := a) if b else c`. */
export function walrusOutside(conditional: TreeNode): TreeNode {
  const walrus = child(conditional, 0);
  const value = join(conditional.type, conditional.children.with(0, child(walrus, 2)));
  return join(walrus.type, walrus.children.with(2, value));
}

/** tree-sitter binds `^` tighter than `&`, and Python `&` tighter than `^`. */
export function andBeforeXor(node: TreeNode): TreeNode {
  const tokens = bitwiseTokens(node);
  if (!tokens.some(({ type }) => type === "^")) return node;
  const split = tokens.findLastIndex(({ type }) => type === "^");
  return join(node.type, [chain(tokens.slice(0, split)), tokens[split] as TreeNode, chain(tokens.slice(split + 1))]);
}

function bitwiseTokens(node: TreeNode): TreeNode[] {
  const operator = node.type === "binary_operator" ? child(node, 1) : undefined;
  if (operator?.type !== "&" && operator?.type !== "^") return [node];
  return [...bitwiseTokens(child(node, 0)), operator, ...bitwiseTokens(child(node, 2))];
}

function chain(tokens: readonly TreeNode[]): TreeNode {
  if (tokens.length === 1) return tokens[0] as TreeNode;
  return join("binary_operator", [chain(tokens.slice(0, -2)), ...tokens.slice(-2)]);
}
