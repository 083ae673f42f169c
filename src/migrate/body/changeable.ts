import { targetsOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression, FunctionDefinition } from "../../analyze/python/syntax/nodes.ts";
import { type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { cachedByObject } from "../../base/cached.ts";

const READING_BUILTINS = /^(any|all|len|sum|max|bool|zip|enumerate)$/;

/** The variables whose value, or a part of it, the expression may be. */
function holdersOf(node: Expression): string[] {
  switch (node.kind) {
    case "name":
      return [node.name];
    case "subscript":
    case "attribute":
      return holdersOf(node.object);
    case "call":
      return node.callee.kind === "attribute" ? holdersOf(node.callee) : [];
    case "logical":
      return [node.left, node.right].flatMap(holdersOf);
    case "conditional":
      return [node.then, node.otherwise].flatMap(holdersOf);
    case "list":
    case "tuple":
      return node.items.flatMap(holdersOf);
    case "dict":
      return node.entries.flatMap(({ value }) => holdersOf(value));
    default:
      return [];
  }
}

/** The parts of a node that it may change in place, or hand to a name or to code that may. */
function exposedBy(node: SyntaxNode): readonly Expression[] {
  if (node.kind === "attribute") return node.name === "get" ? [] : [node.object];
  if (node.kind === "for") return [node.iterable];
  if (node.kind === "call") {
    const onlyReads = node.callee.kind === "name" && READING_BUILTINS.test(node.callee.name);
    return onlyReads ? [] : [...node.args, ...node.keywords.map(({ value }) => value)];
  }
  const targets = targetsOf(node);
  const stored = (node.kind === "assign" || node.kind === "walrus") && node.value ? [node.value] : [];
  return [...targets.filter(({ kind }) => kind !== "name" || targets.length > 1), ...stored];
}

/** The names whose list or dict the function may change in place, itself or through other code. */
export const changeableNames = cachedByObject(({ body }: FunctionDefinition): ReadonlySet<string> => {
  const names = new Set<string>();
  walk(body, (node) =>
    exposedBy(node)
      .flatMap(holdersOf)
      .forEach((name) => names.add(name)),
  );
  return names;
});
