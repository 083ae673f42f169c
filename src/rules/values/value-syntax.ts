import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { keywordOf, lastNameOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { sameSpan, type Span } from "../../text/source.ts";

/** The expression that an argument, an assignment or a `return` gives. */
function expressionAt(index: ProjectIndex, span: Span): Expression | undefined {
  const node = index.pathTo(span).at(-1);
  if (node?.kind === "return" || node?.kind === "yield" || node?.kind === "lambda") return node.value;
  if (node?.kind === "call" && !sameSpan(node, span))
    return node.keywords.find((keyword) => keyword.name !== undefined && sameSpan(keyword, span))?.value;
  const parent = index.pathTo(span).at(-2);
  return parent?.kind === "call" ? parent.args.find((argument) => argument === node) : undefined;
}

function partOf(node: Expression, key: string | number): Expression | undefined {
  if ((node.kind === "list" || node.kind === "tuple") && typeof key === "number")
    return node.items.some(({ kind }) => kind === "starred") ? undefined : node.items[key];
  if (node.kind === "call" && lastNameOf(node.callee) === "dict") return keywordOf(node, String(key));
  if (node.kind !== "dict" || node.entries.some((entry) => entry.key?.kind !== "constant")) return undefined;
  return node.entries.findLast((entry) => entry.key?.kind === "constant" && String(entry.key.value) === String(key))
    ?.value;
}

/** Follows a path through the literals at `span`. `exact` is the part itself, where it is written out there. */
export function partWrittenAt(
  index: ProjectIndex,
  span: Span,
  path: readonly (string | number)[],
): { readonly nearest: Span; readonly exact: Expression | undefined } {
  let exact = expressionAt(index, span);
  let nearest = span;
  for (const key of path) {
    exact = exact && partOf(exact, key);
    nearest = exact ?? nearest;
  }
  return { nearest, exact };
}
