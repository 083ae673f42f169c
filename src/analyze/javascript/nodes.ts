import type { AnyNode, AssignmentProperty, Function as FunctionNode, MemberExpression, Property } from "acorn";
import { base } from "acorn-walk";

type Visitor = (
  node: AnyNode,
  state: undefined,
  visit: (child: AnyNode, state: undefined, as?: string) => void,
) => void;
const VISITORS = base as unknown as Readonly<Record<string, Visitor | undefined>>;

export function childrenOf(node: AnyNode, as: string = node.type): AnyNode[] {
  const children: AnyNode[] = [];
  VISITORS[as]?.(node, undefined, (child, _state, role) => {
    if (child === node) children.push(...childrenOf(node, role));
    else children.push(child);
  });
  return children;
}

/** The name in `a.name`, `a["name"]` or `{ name: ... }`; `undefined` when it is computed. */
export function keyOf(node: MemberExpression | Property | AssignmentProperty): string | undefined {
  const key = node.type === "MemberExpression" ? node.property : node.key;
  if (key.type === "Literal") return String(key.value);
  return !node.computed && key.type === "Identifier" ? key.name : undefined;
}

/** `c` in `a.b.c`, and in `c` alone. */
export function lastNameOf(node: AnyNode): string | undefined {
  if (node.type === "ChainExpression") return lastNameOf(node.expression);
  if (node.type === "MemberExpression") return keyOf(node);
  return node.type === "Identifier" ? node.name : undefined;
}

export function isFunction(node: AnyNode): node is AnyNode & FunctionNode {
  return ["FunctionExpression", "ArrowFunctionExpression", "FunctionDeclaration"].includes(node.type);
}
