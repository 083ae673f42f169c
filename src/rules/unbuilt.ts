import type { Project } from "../analyze/project.ts";
import type { Constant, Module } from "../analyze/python/syntax/nodes.ts";
import { walk } from "../analyze/python/syntax/walk.ts";
import { cachedByObject } from "../base/cached.ts";
import { groupsByKey } from "../base/grouping.ts";
import type { App } from "../model/app.ts";
import { type Id, plainString } from "../model/id.ts";
import { sameSpan, type Span } from "../text/source.ts";

interface LiteralId {
  readonly call: Span;
  readonly value: Constant;
}

/**
 * Where the app's source gives the id to a component that is never built, as under a setting that is switched off.
 * An app that does not check its ids may be wired for both positions of the switch.
 */
export function unbuiltPlace(app: App, project: Project, id: Id): Span | undefined {
  const text = plainString(id);
  if (text === undefined || app.suppressCallbackExceptions === false) return undefined;
  const built = app.componentsById.find(id).map(({ item }) => item.span);
  return app.files
    .filter((file) => file.text.includes(text))
    .flatMap((file) => literalIdsIn(project.parse(file)).get(text) ?? [])
    .find(({ call }) => !built.some((span) => sameSpan(span, call)))?.value;
}

const literalIdsIn = cachedByObject((module: Module): ReadonlyMap<unknown, readonly LiteralId[]> => {
  const all: LiteralId[] = [];
  walk(module.body, (call) => {
    const value = call.kind === "call" ? call.keywords.find(({ name }) => name === "id")?.value : undefined;
    if (value?.kind === "constant") all.push({ call, value });
  });
  return groupsByKey(all, ({ value }) => value.value);
});
