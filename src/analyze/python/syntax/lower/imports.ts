import { concatMap } from "../../../../base/concat-map.ts";
import { lastOf } from "../../../../base/last.ts";
import { Fault, unexpected } from "../fault.ts";
import type { Import, ImportedName, ImportFrom } from "../nodes.ts";
import { bracketOf, token, type TreeNode } from "../tree.ts";
import { child, type Context, identifier, items } from "./context.ts";

export function lowerImport(context: Context, tokens: readonly TreeNode[]): Import | ImportFrom {
  const { file } = context;
  const last = lastOf(tokens) as TreeNode;
  if (last.type === ",") throw new Fault(last, "an import can end in a comma only inside brackets");
  const node = context.parse("alone", concatMap(tokens, spelledOut));
  const { type, start, end } = node;
  if (type === "import_statement") {
    return { kind: "import", file, start, end, names: items(node, 1).map((name) => lowerImportedName(context, name)) };
  }
  if (type !== "import_from_statement") throw unexpected(node);
  const from = child(node, 1);
  const [prefix, path] = from.type === "relative_import" ? from.children : [undefined, from];
  const names = items(node, 3).map((name) => lowerImportedName(context, name));
  return {
    kind: "import-from",
    file,
    start,
    end,
    module: path ? dottedName(path) : "",
    level: prefix?.children.length ?? 0,
    names,
  };
}

/** In an import, brackets are no value, and `...` is three dots. */
function spelledOut(node: TreeNode): readonly TreeNode[] {
  if (node.type === "...")
    return [0, 1, 2].map((index) => token(".", node.start + index, node.start + index + 1, ". "));
  return bracketOf(node) === "(" ? node.children : [node];
}

function lowerImportedName({ file }: Context, node: TreeNode): ImportedName {
  const { type, start, end } = node;
  if (type === "aliased_import")
    return { file, start, end, name: dottedName(child(node, 0)), alias: identifier(child(node, 2)) };
  return { file, start, end, name: type === "wildcard_import" ? "*" : dottedName(node), alias: undefined };
}

function dottedName(node: TreeNode): string {
  if (node.children.length === 1) return identifier(child(node, 0));
  return node.children.map((part) => (part.type === "." ? "." : identifier(part))).join("");
}
