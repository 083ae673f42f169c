import type { SourceFile } from "../../../../base/source.ts";
import type { TreeNode } from "../tree.ts";

export interface Context {
  readonly file: SourceFile;
  /** Expressions and blocks around the node being lowered. */
  depth: number;
  report(fault: Fault): void;
}

/** Thrown to give up the statement being lowered. */
export class Fault extends Error {
  constructor(
    readonly place: { readonly start: number; readonly end: number },
    message: string,
    override readonly cause: "syntax" | "limit" = "syntax",
  ) {
    super(message);
  }
}

export function unexpected(node: TreeNode): Fault {
  return new Fault(node, "invalid syntax");
}

/** A negative index counts from the end. */
export function child(node: TreeNode, index: number): TreeNode {
  const found = node.children.at(index);
  if (!found) throw unexpected(node);
  return found;
}

/** The child that follows a token, when the node has that token. */
export function after(node: TreeNode, token: string): TreeNode | undefined {
  const index = node.children.findIndex(({ type }) => type === token);
  return index < 0 ? undefined : node.children[index + 1];
}

const punctuation = new Set([",", ";", "(", ")", "[", "]", "{", "}"]);

/** The children from `first` on, without brackets and separators. */
export function items(node: TreeNode, first = 0): TreeNode[] {
  return node.children.filter(({ type }, index) => index >= first && !punctuation.has(type));
}

export function source(context: Context, node: TreeNode): string {
  return context.file.text.slice(node.start, node.end);
}

/** Python takes names that differ only in their Unicode form as one. */
export function identifier(context: Context, node: TreeNode): string {
  const text = source(context, node);
  return /[\u0080-\uffff]/.test(text) ? text.normalize("NFKC") : text;
}
