import type { SourceFile } from "../../../../text/source.ts";
import { Fault, unexpected } from "../fault.ts";
import type { ShapeParser } from "../shapes.ts";
import type { TreeNode } from "../tree.ts";

export interface Context {
  readonly file: SourceFile;
  readonly parse: ShapeParser;
  readonly report: (fault: Fault) => void;
  /** Expressions and blocks around the node being lowered. */
  depth: number;
  readonly inLoop: boolean;
  /** The innermost function or lambda. */
  readonly function: { yields: boolean } | undefined;
}

/** Reports a caught `Fault`, and puts the depth back to what it was where it is caught. */
export function recover(context: Context, fault: unknown, depth: number): Fault {
  if (!(fault instanceof Fault)) throw fault;
  context.report(fault);
  context.depth = depth;
  return fault;
}

/** A negative index counts from the end. */
export function child(node: TreeNode, index: number): TreeNode {
  const { children } = node;
  const found = children[index < 0 ? children.length + index : index];
  if (!found) throw unexpected(node);
  return found;
}

/** The child that follows a token, when the node has that token. */
export function after(node: TreeNode, token: string): TreeNode | undefined {
  const { children } = node;
  for (let index = 0; index < children.length; index++) if (children[index]?.type === token) return children[index + 1];
  return undefined;
}

function isItem({ type }: TreeNode): boolean {
  return type.length > 1 || !",()[]{}".includes(type);
}

/** The children from `first` on, without brackets and commas. */
export function items(node: TreeNode, first = 0): TreeNode[] {
  return (first > 0 ? node.children.slice(first) : node.children).filter(isItem);
}

/** In a shape, literals and brackets look like names, so the grammar lets them stand for one. */
export function identifier(node: TreeNode): string {
  if (node.type !== "identifier") throw new Fault(node, "a name is expected here");
  return node.name;
}
