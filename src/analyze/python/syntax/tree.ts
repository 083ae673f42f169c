/**
 * A token, or a node of tree-sitter's grammar over tokens. A keyword's or an operator's type is its text.
 * A pair of brackets is one token of type `group`, whose children are the brackets and the tokens between them.
 */
export interface TreeNode {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly children: readonly TreeNode[];
  /** What stands for a token in a shape. */
  readonly symbol: string;
  /** An identifier's name. */
  readonly name: string;
}

/** Stands for a name, a literal, or brackets that are a value of their own. */
export const OPERAND = "a ";
/** Stands for the brackets of a call or a subscript, which bind as an attribute does. */
export const TRAILER = ".a ";

export const NO_CHILDREN: readonly TreeNode[] = [];

export function token(type: string, start: number, end: number, symbol: string, children = NO_CHILDREN): TreeNode {
  return { type, start, end, children, symbol, name: "" };
}

/** The same stretch of source as a keyword or an operator. */
export function retyped({ start, end }: TreeNode, type: string): TreeNode {
  return token(type, start, end, `${type} `);
}

export function join(type: string, children: readonly TreeNode[]): TreeNode {
  return token(type, (children[0] as TreeNode).start, (children[children.length - 1] as TreeNode).end, "", children);
}

export function endsOperand(node: TreeNode | undefined): boolean {
  return node?.symbol === OPERAND || node?.symbol === TRAILER;
}

/** The opening bracket of a group. */
export function bracketOf(node: TreeNode | undefined): string | undefined {
  return node?.type === "group" ? node.children[0]?.type : undefined;
}
