import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { findAll } from "../../analyze/python/syntax/accessors.ts";
import type { Span } from "../../text/source.ts";

/** Where the function reads a parameter, in source order. */
export function readsOf(index: ProjectIndex, parameter: Span & { readonly name: string }): Span[] {
  const definition = index.pathTo(parameter).findLast((node) => node.kind === "function" || node.kind === "lambda");
  return findAll(definition ? [definition] : [], "name")
    .filter(({ name, start }) => name === parameter.name && start >= parameter.end)
    .sort((a, b) => a.start - b.start);
}
