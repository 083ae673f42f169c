import { cachedByObject } from "../../base/cached.ts";
import type { Span } from "../../base/source.ts";
import type { App } from "./app.ts";
import { type Callback, type Dependency, dependenciesOf } from "./callback.ts";
import { type Hole, holesOf, idKey, isKnown, showId } from "./id.ts";

export interface Unresolved {
  readonly span: Span;
  readonly reason: string;
}

function likenessOf(hole: Hole): string | number {
  return hole.likeness ?? hole.key;
}

const likenessesIn = cachedByObject((app: App) => new Set(app.componentsById.ids().map((id) => idKey(id, likenessOf))));

/** True when the id is fully known, or is an unknown that a component shares. */
export function isResolvedId(app: App, { id, partialPattern }: Dependency): boolean {
  if (isKnown(id)) return true;
  if (likenessesIn(app).has(idKey(id, likenessOf))) return true;
  // A pattern also matches ids that are written otherwise.
  return (
    id.kind === "dict" && app.componentsById.find(id, partialPattern === true).some(({ match }) => match === "yes")
  );
}

/** What keeps a callback from being fully resolved; empty when it is. */
export function unresolvedParts(app: App, callback: Callback): Unresolved[] {
  const parts = callback.unreadArguments.map((hole) => ({
    span: hole.span ?? callback.span,
    reason: `\`${hole.label}\` ${hole.reason}`,
  }));
  for (const dependency of dependenciesOf(callback)) {
    if (dependency.property === undefined)
      parts.push({ span: dependency.propertySpan, reason: "the property is unknown" });
    if (isResolvedId(app, dependency)) continue;
    const [hole] = holesOf(dependency.id);
    const cause = hole ? `: \`${hole.label}\` ${hole.reason}` : "";
    parts.push({ span: dependency.idSpan, reason: `the id \`${showId(dependency.id)}\` is not fully known${cause}` });
  }
  return parts;
}
