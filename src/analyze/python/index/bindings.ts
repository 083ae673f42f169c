import { cachedByObject } from "../../../base/cached.ts";
import { addTo } from "../../../base/grouping.ts";
import { findStatements, type NodeOf } from "../syntax/accessors.ts";
import type { Expression, Import, ImportedName, ImportFrom, Module, Pattern } from "../syntax/nodes.ts";
import { type SyntaxNode, walk } from "../syntax/walk.ts";

/** A piece of syntax with names of its own. */
export type ScopeNode = Module | NodeOf<"function" | "class" | "lambda" | "comprehension">;

/** One place where a scope gives a name its value. Star imports are kept under the name `*`. */
export type Binding =
  | { readonly kind: "import"; readonly node: Import | ImportFrom; readonly imported: ImportedName }
  | { readonly kind: "definition"; readonly node: NodeOf<"function" | "class"> }
  | { readonly kind: "value"; readonly node: NodeOf<"assign">; readonly value: Expression }
  | { readonly kind: "parameter" | "other"; readonly node: SyntaxNode };

export function boundName(statement: Import | ImportFrom, { name, alias }: ImportedName): string {
  return alias ?? (statement.kind === "import" ? name.replace(/\..*/, "") : name);
}

/** The names, attributes and items that an assignment to `target` sets. */
export function leavesOfTarget(target: Expression): Expression[] {
  if (target.kind === "starred") return leavesOfTarget(target.value);
  return target.kind === "tuple" || target.kind === "list" ? target.items.flatMap(leavesOfTarget) : [target];
}

export function targetNames(target: Expression): string[] {
  return leavesOfTarget(target).flatMap((leaf) => (leaf.kind === "name" ? leaf.name : []));
}

function capturedNames(pattern: Pattern): readonly string[] {
  switch (pattern.kind) {
    case "value":
      return [];
    case "capture":
      return [...(pattern.name ? [pattern.name] : []), ...(pattern.pattern ? capturedNames(pattern.pattern) : [])];
    case "alternatives":
    case "sequence":
      return pattern.patterns.flatMap(capturedNames);
    case "mapping":
      return pattern.entries.flatMap((entry) => capturedNames(entry.pattern));
    case "other":
      return pattern.names;
  }
}

/** The names that a node binds to something that the source does not spell out. */
function namesSetBy(node: SyntaxNode): readonly string[] | undefined {
  switch (node.kind) {
    case "augmented":
    case "for":
    case "walrus":
      return targetNames(node.target);
    case "with":
      return node.items.flatMap(({ target }) => (target ? targetNames(target) : []));
    case "try":
      return node.handlers.flatMap(({ name }) => name ?? []);
    case "match":
      return node.cases.flatMap(({ pattern }) => capturedNames(pattern));
    case "global":
    case "nonlocal":
      return node.names;
    default:
      return undefined;
  }
}

/** The names of one scope, each with its bindings in source order. */
export const bindingsIn = cachedByObject((scope: ScopeNode): ReadonlyMap<string, readonly Binding[]> => {
  const bindings = new Map<string, Binding[]>();
  const add = (name: string, binding: Binding): void => addTo(bindings, name, binding);
  const addOthers = (names: readonly string[] | undefined, node: SyntaxNode): void =>
    names?.forEach((name) => add(name, { kind: "other", node }));

  if ("parameters" in scope) for (const { name } of scope.parameters) add(name, { kind: "parameter", node: scope });
  if ("clauses" in scope) for (const { target } of scope.clauses) addOthers(targetNames(target), scope);
  walk("body" in scope ? scope.body : [], (node) => {
    if (node.kind === "function" || node.kind === "class") add(node.name.name, { kind: "definition", node });
    else if (node.kind === "import" || node.kind === "import-from")
      for (const imported of node.names) add(boundName(node, imported), { kind: "import", node, imported });
    else if (node.kind === "assign") {
      for (const target of node.targets)
        if (target.kind === "name" && node.value) add(target.name, { kind: "value", node, value: node.value });
        else if (node.value) addOthers(targetNames(target), node);
    } else addOthers(namesSetBy(node), node);
    return node.kind !== "function" && node.kind !== "class" && node.kind !== "lambda";
  });
  // A function that declares a name `global` may set it at any time.
  if (!("kind" in scope)) for (const node of findStatements(scope.body, "global")) addOthers(node.names, node);
  return bindings;
});

/** The names that a function, or one within it, declares `global` or `nonlocal`. */
export const outerNamesIn = cachedByObject(
  ({ body }: NodeOf<"function">): ReadonlySet<string> =>
    new Set(findStatements(body, "global", "nonlocal").flatMap(({ names }) => names)),
);
