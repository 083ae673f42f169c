// The least that a tool which reads everything must do: parse each file once, and visit each node.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Language, Parser, type TreeCursor } from "web-tree-sitter";

function advance(cursor: TreeCursor): boolean {
  if (cursor.gotoFirstChild()) return true;
  while (!cursor.gotoNextSibling()) if (!cursor.gotoParent()) return false;
  return true;
}

await Parser.init();
const grammar = createRequire(import.meta.url).resolve("tree-sitter-python/tree-sitter-python.wasm");
const parser = new Parser().setLanguage(await Language.load(grammar));
let calls = 0;
for (const path of process.argv.slice(2)) {
  const tree = parser.parse(readFileSync(path, "utf8"));
  if (!tree) throw new Error(`tree-sitter gave no tree for ${path}`);
  const cursor = tree.walk();
  do if (cursor.nodeType === "call") calls++;
  while (advance(cursor));
  cursor.delete();
  tree.delete();
}
console.log(`${calls} calls`);
