import type { Expression, FunctionDefinition } from "../../analyze/python/syntax/nodes.ts";
import { walk } from "../../analyze/python/syntax/walk.ts";
import { cachedByObject } from "../../base/cached.ts";

/** The names whose list or dict the function may change in place, itself or through other code. */
export const changeableNames = cachedByObject((definition: FunctionDefinition): ReadonlySet<string> => {
  const found: Expression[] = [];
  walk(definition.body, (node) => {
    if (node.kind === "call") {
      if (node.callee.kind === "attribute" && node.callee.name !== "get") found.push(node.callee.object);
      const onlyReads =
        node.callee.kind === "name" && /^(any|all|len|sum|max|bool|zip|enumerate)$/.test(node.callee.name);
      if (!onlyReads) found.push(...node.args, ...node.keywords.map(({ value }) => value));
    } else if (node.kind === "assign" || node.kind === "delete" || node.kind === "augmented") {
      const targets = node.kind === "augmented" ? [node.target] : node.targets;
      found.push(...targets.filter((target) => target.kind !== "name" || targets.length > 1));
      if (node.kind === "assign" && node.value?.kind === "name") found.push(node.value);
    } else if (node.kind === "for" && node.iterable.kind === "name") found.push(node.iterable);
  });
  const base = (node: Expression): Expression =>
    node.kind === "subscript" || node.kind === "attribute" ? base(node.object) : node;
  return new Set(found.map(base).flatMap((node) => (node.kind === "name" ? [node.name] : [])));
});
