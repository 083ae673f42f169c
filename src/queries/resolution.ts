import { cachedByObject } from "../base/cached.ts";
import type { Span } from "../text/source.ts";
import type { App } from "../model/app.ts";
import { type Callback, dependenciesOf, type Dependency } from "../model/callback.ts";
import { unknownsIn, isKnown, structuralIdKey, showId } from "../model/id.ts";

export interface Unresolved {
  readonly span: Span;
  readonly reason: string;
}

const structuralKeysIn = cachedByObject((app: App) => new Set(app.componentsById.ids().map(structuralIdKey)));

/** True when the id is fully known, or is an unknown that a component shares. */
export function isResolvedId(app: App, { id, partialPattern }: Dependency): boolean {
  if (isKnown(id)) return true;
  if (structuralKeysIn(app).has(structuralIdKey(id))) return true;
  // A pattern also matches ids that are written otherwise.
  return (
    id.kind === "dict" && app.componentsById.find(id, partialPattern === true).some(({ match }) => match === "yes")
  );
}

/** What keeps a callback from being fully resolved; empty when it is. */
export function unresolvedParts(app: App, callback: Callback): Unresolved[] {
  const parts = callback.unreadArguments.map((unknown) => ({
    span: unknown.span ?? callback.span,
    reason: `\`${unknown.label}\` ${unknown.reason}`,
  }));
  for (const dependency of dependenciesOf(callback)) {
    if (dependency.property === undefined)
      parts.push({ span: dependency.propertySpan, reason: "the property is unknown" });
    if (isResolvedId(app, dependency)) continue;
    const [unknown] = unknownsIn(dependency.id);
    const cause = unknown ? `: \`${unknown.label}\` ${unknown.reason}` : "";
    parts.push({ span: dependency.idSpan, reason: `the id \`${showId(dependency.id)}\` is not fully known${cause}` });
  }
  return parts;
}
