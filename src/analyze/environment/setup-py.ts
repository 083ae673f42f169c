import { isDocstring, lastNameOf, stringOf, targetsOf } from "../python/syntax/accessors.ts";
import type { Module } from "../python/syntax/nodes.ts";
import { childrenOf, type SyntaxNode } from "../python/syntax/walk.ts";
import { parseRequirement, type Requirement } from "./requirement.ts";

/** The variable or keyword that a part of the node is given to. */
function nameGivenTo(node: SyntaxNode, part: SyntaxNode): string | undefined {
  if (node.kind !== "call") return lastNameOf(targetsOf(node)[0]);
  const { callee, keywords } = node;
  const isAdded = callee.kind === "attribute" && ["append", "extend"].includes(callee.name);
  return isAdded ? lastNameOf(callee.object) : keywords.find(({ value }) => value === part)?.name;
}

function requirementsIn(node: SyntaxNode, owner: string): Requirement[] {
  if (node.kind === "expression" && isDocstring(node)) return [];
  const text = stringOf(node);
  if (text === undefined)
    return childrenOf(node).flatMap((part) => requirementsIn(part, nameGivenTo(node, part) ?? owner));
  const isMain = /requir|dep/i.test(owner) && !/extra|test|dev|doc|setup|python/i.test(owner);
  const span = { file: node.file, start: node.start + 1, end: node.end - 1 };
  return isMain || /[<>=~]/.test(text) ? parseRequirement(text, span, isMain ? "main" : "extra") : [];
}

/** Any string in `setup.py` that names a version counts, since the lists are often built in variables. */
export function readSetupPy({ body }: Module): Requirement[] {
  return body.flatMap((statement) => requirementsIn(statement, ""));
}
