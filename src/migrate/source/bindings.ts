import type { Expression, Import, ImportedName, ImportFrom, Module } from "../../analyze/python/syntax/nodes.ts";
import { type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { cachedByObject } from "../../base/cached.ts";
import { addTo } from "../../base/grouping.ts";
import type { Code } from "./code.ts";
import { findAll, type NodeOf } from "./nodes.ts";

export type Scope = Module | NodeOf<"function" | "class" | "lambda" | "comprehension">;

/** One place where a scope gives a name its value. Star imports are kept under the name `*`. */
export type Binding =
  | { readonly kind: "import"; readonly node: Import | ImportFrom; readonly imported: ImportedName }
  | { readonly kind: "definition"; readonly node: NodeOf<"function" | "class"> }
  | { readonly kind: "value"; readonly node: NodeOf<"assign">; readonly value: Expression }
  | { readonly kind: "parameter" | "other"; readonly node: SyntaxNode };

export function boundName(statement: Import | ImportFrom, { name, alias }: ImportedName): string {
  return alias ?? (statement.kind === "import" ? name.replace(/\..*/, "") : name);
}

/** The names that an assignment to `target` sets. */
export function targetNames(target: Expression): string[] {
  if (target.kind === "name") return [target.name];
  if (target.kind === "starred") return targetNames(target.value);
  return target.kind === "tuple" || target.kind === "list" ? target.items.flatMap(targetNames) : [];
}

export const bindingsIn = cachedByObject((scope: Scope): ReadonlyMap<string, readonly Binding[]> => {
  const bindings = new Map<string, Binding[]>();
  const add = (name: string, binding: Binding): void => addTo(bindings, name, binding);
  const addTarget = (target: Expression | undefined, node: SyntaxNode): void => {
    for (const name of target ? targetNames(target) : []) add(name, { kind: "other", node });
  };

  if ("parameters" in scope) for (const { name } of scope.parameters) add(name, { kind: "parameter", node: scope });
  if ("clauses" in scope) for (const { target } of scope.clauses) addTarget(target, scope);
  walk("body" in scope ? scope.body : [], (node) => {
    if (node.kind === "function" || node.kind === "class") add(node.name.name, { kind: "definition", node });
    else if (node.kind === "import" || node.kind === "import-from")
      for (const imported of node.names) add(boundName(node, imported), { kind: "import", node, imported });
    else if (node.kind === "assign") {
      for (const target of node.targets)
        if (target.kind === "name" && node.value) add(target.name, { kind: "value", node, value: node.value });
        else if (node.value) addTarget(target, node);
    } else if (node.kind === "augmented" || node.kind === "for" || node.kind === "walrus") addTarget(node.target, node);
    else if (node.kind === "with") for (const { target } of node.items) addTarget(target, node);
    else if (node.kind === "global" || node.kind === "nonlocal")
      for (const name of node.names) add(name, { kind: "other", node });
    return node.kind !== "function" && node.kind !== "class" && node.kind !== "lambda";
  });
  // A function that declares a name `global` may set it at any time.
  if (!("kind" in scope) && /^\s*global\s/m.test(scope.file.text))
    for (const node of findAll(scope.body, "global")) for (const name of node.names) add(name, { kind: "other", node });
  return bindings;
});

/** The names that a function, or one within it, declares `global` or `nonlocal`. */
export const outerNamesIn = cachedByObject(
  ({ body }: NodeOf<"function">): ReadonlySet<string> =>
    new Set([...findAll(body, "global"), ...findAll(body, "nonlocal")].flatMap(({ names }) => names)),
);

/** The scopes in which a name at `node` is looked up, innermost first. */
export function scopesAround(code: Code, node: SyntaxNode): Scope[] {
  const scopes: Scope[] = [];
  for (const each of code.ancestorsOf(node)) {
    if (each.kind === "function" && node.start >= each.header.end) scopes.push(each);
    else if (each.kind === "lambda" || each.kind === "comprehension") scopes.push(each);
    else if (each.kind === "class" && scopes.length === 0) scopes.push(each);
  }
  return [...scopes, code.parse(node.file)];
}

/** All the places that may give `name` the value that it has at `node`. */
export function bindingsOf(code: Code, name: string, node: SyntaxNode): readonly Binding[] {
  for (const scope of scopesAround(code, node)) {
    const bindings = bindingsIn(scope).get(name);
    if (bindings) return bindings;
  }
  return [];
}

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
