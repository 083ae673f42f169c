import { boundName } from "../../analyze/python/index/bindings.ts";
import type { Module } from "../../analyze/python/syntax/nodes.ts";
import { type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { cachedByObject } from "../../base/cached.ts";

/** Every name that a module reads or binds, in any scope. */
export const identifiersIn = cachedByObject((module: Module): ReadonlySet<string> => identifiersAmong(module.body));

export function identifiersAmong(nodes: readonly SyntaxNode[]): Set<string> {
  const names = new Set<string>();
  walk(nodes, (node) => {
    if (node.kind === "name") names.add(node.name);
    else if (node.kind === "function" || node.kind === "class") names.add(node.name.name);
    else if (node.kind === "import" || node.kind === "import-from")
      for (const imported of node.names) names.add(boundName(node, imported));
    else if (node.kind === "try") for (const { name } of node.handlers) if (name) names.add(name);
    if ("parameters" in node) for (const { name } of node.parameters) names.add(name);
  });
  return names;
}

/** The first of `wishes` that is not taken, or else the first with a number. */
export function freeName(wishes: readonly string[], taken: Pick<ReadonlySet<string>, "has">, separator = "_"): string {
  let name = wishes.find((wish) => !taken.has(wish));
  for (let number = 2; name === undefined; number++)
    name = [`${wishes[0]}${separator}${number}`].find((each) => !taken.has(each));
  return name;
}
