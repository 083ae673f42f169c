import type { Project } from "../analyze/project.ts";
import { type Unresolved, unresolvedParts } from "../queries/resolution.ts";
import { compareSpans, spanKey } from "../text/source.ts";

/** How much of a project the analysis could work out. */
export interface Coverage {
  readonly files: number;
  /** Wiring that no entry reaches counts as one app. */
  readonly apps: number;
  /** The user's own, one for each registration. */
  readonly callbacks: number;
  readonly resolvedCallbacks: number;
  readonly handlers: number;
  /** What keeps callbacks from being resolved. */
  readonly unresolved: readonly (Unresolved & { readonly callback: string })[];
  /** Places that may hide components or wiring, so that some rules stay quiet. */
  readonly unreadCode: readonly Unresolved[];
}

function distinct<T extends Unresolved>(items: readonly T[]): T[] {
  const byKey = new Map(items.map((item) => [`${spanKey(item.span)} ${item.reason}`, item]));
  return [...byKey.values()].sort((a, b) => compareSpans(a.span, b.span));
}

export function coverageOf({ apps, fileCount }: Project): Coverage {
  const callbacks = apps.flatMap((app) =>
    app.callbacks
      .filter(({ origin }) => origin === "user")
      .map((callback) => unresolvedParts(app, callback).map((part) => ({ ...part, callback: callback.name }))),
  );
  const unreadCode = apps.flatMap((app) =>
    app.entry
      ? [...app.hiddenComponents, ...app.hiddenWiring].map((unknown) => ({
          span: unknown.span ?? app.span,
          reason: `\`${unknown.label}\` ${unknown.reason}`,
        }))
      : [{ span: app.span, reason: "no app was found that loads this wiring" }],
  );
  return {
    files: fileCount,
    apps: apps.length,
    callbacks: callbacks.length,
    resolvedCallbacks: callbacks.filter((parts) => parts.length === 0).length,
    handlers: apps.reduce((sum, app) => sum + app.relay.handlers.length, 0),
    unresolved: distinct(callbacks.flat()),
    unreadCode: distinct(unreadCode),
  };
}
