import type { App } from "../../model/app.ts";
import { type Component, componentsIn } from "../../model/layout.ts";
import { screensOf } from "../../queries/screens.ts";
import { cachedByObject } from "../../base/cached.ts";
import { groupsByKey } from "../../base/grouping.ts";
import { type Span, spanKey } from "../../text/source.ts";

const componentsByCall = cachedByObject(({ regions }: App): ReadonlyMap<string, readonly Component[]> =>
  groupsByKey(componentsIn(regions), ({ span }) => spanKey(span)),
);

/** The components that the call at `span` builds. */
export function builtAt(app: App, span: Span): readonly Component[] {
  return componentsByCall(app).get(spanKey(span)) ?? [];
}

export function parentsOf(app: App, component: Component): readonly Component[] {
  return component.parent ? [component.parent] : screensOf(app).hostsOf(component.region);
}

/** All the components that may hold this one, at any depth. */
export function ancestorsOf(app: App, component: Component): Component[] {
  const found = new Set(parentsOf(app, component));
  for (const each of found) for (const parent of parentsOf(app, each)) found.add(parent);
  found.delete(component);
  return [...found];
}
