import { Language, Parser, type TreeCursor } from "web-tree-sitter";
import { readWasm, wasmFiles } from "./wasm-files.ts";

/** A copy of a tree-sitter node, without comments. Tokens are children too, and their type is their text. */
export interface TreeNode {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly children: readonly TreeNode[];
}

export type TreeParser = (text: string) => TreeNode;

export async function loadTreeParser(): Promise<TreeParser> {
  await Parser.init({ wasmBinary: readWasm(wasmFiles.runtime) });
  const parser = new Parser().setLanguage(await Language.load(readWasm(wasmFiles.grammar)));
  return (text) => {
    const tree = parser.parse(text);
    if (!tree) throw new Error("tree-sitter gave no tree");
    const cursor = tree.walk();
    try {
      return copy(cursor);
    } finally {
      cursor.delete();
      tree.delete();
    }
  };
}

function copy(cursor: TreeCursor): TreeNode {
  const open: TreeNode[][] = [];
  let siblings: TreeNode[] = [];
  for (;;) {
    const children: TreeNode[] = [];
    const node = { type: cursor.nodeType, start: cursor.startIndex, end: cursor.endIndex, children };
    if (node.start === node.end && cursor.nodeIsMissing) node.type = "ERROR";
    if (node.type !== "comment" && node.type !== "line_continuation") siblings.push(node);
    if (cursor.gotoFirstChild()) {
      open.push(siblings);
      siblings = children;
      continue;
    }
    while (!cursor.gotoNextSibling()) {
      if (!cursor.gotoParent()) return siblings[0] as TreeNode;
      siblings = open.pop() as TreeNode[];
    }
  }
}
