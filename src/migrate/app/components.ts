import type { App } from "../../model/app.ts";
import { type Component, componentsIn } from "../../model/layout.ts";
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
