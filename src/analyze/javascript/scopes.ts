import type { AnyNode, Identifier, Program } from "acorn";
import { fullAncestor } from "acorn-walk";
import { cachedByObject } from "../../base/cached.ts";
import { isFunction, keyOf } from "./nodes.ts";

/** A name that is read where its script does not declare it. */
export interface FreeName {
  readonly node: Identifier;
  /** The names that are declared around it. */
  readonly visible: () => string[];
}

export interface ScriptNames {
  readonly free: readonly FreeName[];
  /** What it may give other scripts: its globals, and the members that it assigns, on `window` or on anything else. */
  readonly provided: ReadonlySet<string>;
}

const PATTERN_PARTS = new Set(["ArrayPattern", "ObjectPattern", "AssignmentPattern", "RestElement", "Property"]);

/** Whether the code is ready for the name not to be there. */
function isCaught(node: AnyNode, around: readonly AnyNode[]): boolean {
  return around.some((outer) => outer.type === "TryStatement" && outer.handler && node.end <= outer.block.end);
}

/** A name counts as declared in the whole of its function, whatever its block. */
export const namesOf = cachedByObject((program: Program): ScriptNames => {
  const scopes = new Map<AnyNode, Set<string>>();
  const namesIn = (scope: AnyNode = program): Set<string> =>
    scopes.get(scope) ?? scopes.set(scope, new Set()).get(scope) ?? new Set();
  const provided = new Set<string>();
  const tested = new Set<string>();
  const reads: { readonly node: Identifier; readonly functions: readonly AnyNode[] }[] = [];

  fullAncestor(program, (node, _state, ancestors, type) => {
    const parent = ancestors.at(-2);
    if (node.type === "ImportDeclaration") for (const { local } of node.specifiers) namesIn().add(local.name);
    if (node.type === "MemberExpression") {
      const isAssigned = parent?.type === "AssignmentExpression" && parent.left === node;
      if (isAssigned) provided.add(keyOf(node) ?? "");
      else if (node.object.type === "Identifier" && node.object.name === "window") tested.add(keyOf(node) ?? "");
    }
    if (node.type !== "Identifier") return;
    const functions = ancestors.filter(isFunction);
    const holder = ancestors.findLast((outer) => outer !== node && !PATTERN_PARTS.has(outer.type));
    const isLoopVariable =
      (parent?.type === "ForInStatement" || parent?.type === "ForOfStatement") && parent.left === node;
    if (type === "VariablePattern" || isLoopVariable) {
      // Assigning to a name that nothing declares makes a global.
      if (isLoopVariable || holder?.type === "AssignmentExpression") provided.add(node.name);
      else namesIn(functions.at(holder?.type === "FunctionDeclaration" && holder.id === node ? -2 : -1)).add(node.name);
    } else if (parent?.type === "UnaryExpression" && parent.operator === "typeof") tested.add(node.name);
    else if (!isCaught(node, ancestors) && !ancestors.some((outer) => outer.type === "WithStatement"))
      reads.push({ node, functions });
  });

  for (const name of namesIn()) provided.add(name);
  const free = reads
    .filter(({ node: { name } }) => !provided.has(name) && !tested.has(name))
    .filter(({ node, functions }) => !functions.some((scope) => namesIn(scope).has(node.name)))
    .map(({ node, functions }) => ({ node, visible: () => functions.flatMap((scope) => [...namesIn(scope)]) }));
  return { free, provided };
});
