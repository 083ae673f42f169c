import { Language, type Node, Parser, type TreeCursor } from "web-tree-sitter";
import { cached } from "../../../base/cached.ts";
import { interned } from "../../../base/interned.ts";
import type { Template } from "./template.ts";
import { readWasm, wasmFiles } from "./wasm-files.ts";

export type Outcome =
  | { readonly kind: "parsed"; readonly template: Template }
  /** `near` is the index of a token. */
  | { readonly kind: "invalid"; readonly near: number };

/** `bounds` holds the offset of each token and the end of the last. The text around them is left out of the tree. */
export type Grammar = (text: string, bounds: readonly number[]) => Outcome;

export async function loadGrammar(): Promise<Grammar> {
  await Parser.init({ wasmBinary: readWasm(wasmFiles.runtime) });
  const parser = new Parser().setLanguage(await Language.load(readWasm(wasmFiles.grammar)));
  return (text, bounds) => {
    let reached = 0;
    const tree = parser.parse(text, null, {
      // Recovering from many errors is slow, and only the first is of use.
      progressCallback: ({ currentOffset, hasError }) => {
        if (!hasError) reached = currentOffset / 2;
        return hasError;
      },
    });
    if (!tree) {
      parser.reset();
      return invalidAt(reached, bounds);
    }
    const root = tree.rootNode;
    const cursor = root.walk();
    try {
      return root.hasError ? invalidAt(errorOffset(root), bounds) : copy(cursor, bounds);
    } finally {
      cursor.delete();
      tree.delete();
    }
  };
}

function invalidAt(offset: number, bounds: readonly number[]): Outcome {
  const index = bounds.findLastIndex((bound) => bound <= offset);
  return { kind: "invalid", near: Math.max(0, Math.min(index, bounds.length - 2)) };
}

function errorOffset(root: Node): number {
  let node = root;
  for (;;) {
    const inner = node.children.find((child) => child.hasError);
    if (!inner) return node.isError ? node.endIndex - 1 : node.startIndex;
    node = inner;
  }
}

const typeNamed = cached(interned);

function copy(cursor: TreeCursor, bounds: readonly number[]): Outcome {
  const open: Template[][] = [];
  let siblings: Template[] = [];
  let index = -1;
  for (;;) {
    if (cursor.gotoFirstChild()) {
      open.push(siblings);
      siblings = [];
      continue;
    }
    const start = cursor.startIndex;
    while (start >= (bounds[index + 1] ?? Infinity)) index++;
    if (index >= 0 && index < bounds.length - 1) siblings.push(index);
    while (!cursor.gotoNextSibling()) {
      if (!cursor.gotoParent()) return { kind: "parsed", template: innermost(siblings[0] as Template) };
      const children = siblings;
      siblings = open.pop() as Template[];
      if (children.length > 0) siblings.push({ type: typeNamed(cursor.nodeType), children });
    }
  }
}

/** The smallest node that holds all the tokens. */
function innermost(template: Template): Template {
  return typeof template !== "number" && template.children.length === 1
    ? innermost(template.children[0] as Template)
    : template;
}
