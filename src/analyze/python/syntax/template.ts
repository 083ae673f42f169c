import { MAX_SYNTAX_DEPTH } from "./limits.ts";
import { join, type TreeNode } from "./tree.ts";

/** A tree whose leaves are the indices of tokens. */
export type Template = number | Branch;

interface Branch {
  readonly type: string;
  readonly children: readonly Template[];
}

export function fill(template: Template, tokens: readonly TreeNode[]): TreeNode {
  if (typeof template === "number") return tokens[template] as TreeNode;
  const { type, children } = template;
  const filled = new Array<TreeNode>(children.length);
  for (let index = 0; index < children.length; index++) filled[index] = fill(children[index] as Template, tokens);
  return join(type, filled);
}

export function mapLeaves(template: Template, replace: (index: number) => Template): Template {
  if (typeof template === "number") return replace(template);
  return { type: template.type, children: template.children.map((child) => mapLeaves(child, replace)) };
}

/** Operators that give the same value however their operands are grouped. */
const associative = new Set(["+", "|", "and", "or"]);
/** In tokens. Shorter chains keep the grouping that Python gives them. */
export const LONG_CHAIN = 100;

/** Regroups long chains such as `a + b + ...` as balanced trees. Gives `undefined` for a tree that stays too deep. */
export function shallow(template: Template, tokens: readonly TreeNode[], depth = 0): Template | undefined {
  if (typeof template === "number") return template;
  if (depth > MAX_SYNTAX_DEPTH) return undefined;
  const chain = chainOf(template, tokens);
  const parts = chain.length > LONG_CHAIN ? chain : template.children;
  const children: Template[] = [];
  for (const part of parts) {
    const child = shallow(part, tokens, depth + 1);
    if (child === undefined) return undefined;
    children.push(child);
  }
  return parts === chain ? balanced(template.type, children) : { type: template.type, children };
}

/** The operands and operators of a chain of one associative operator, in source order. */
function chainOf(root: Branch, tokens: readonly TreeNode[]): Template[] {
  const operatorOf = ({ type, children }: Branch): string | undefined =>
    type === "binary_operator" || type === "boolean_operator" ? tokens[children[1] as number]?.type : undefined;
  const operator = operatorOf(root) ?? "";
  if (!associative.has(operator)) return [];
  const parts: Template[] = [];
  let left: Template = root;
  for (; typeof left !== "number" && operatorOf(left) === operator; left = left.children[0] as Template) {
    parts.push(left.children[2] as Template, left.children[1] as Template);
  }
  return [...parts, left].reverse();
}

function balanced(type: string, parts: readonly Template[]): Template {
  if (parts.length === 1) return parts[0] as Template;
  const middle = (parts.length >> 1) | 1;
  return {
    type,
    children: [
      balanced(type, parts.slice(0, middle)),
      parts[middle] as Template,
      balanced(type, parts.slice(middle + 1)),
    ],
  };
}
