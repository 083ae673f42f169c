import type { Project } from "../analyze/project.ts";
import { groupBy } from "../base/grouping.ts";
import type { App, UncheckedCode } from "../model/app.ts";
import { type UnknownValue, showId } from "../model/id.ts";
import { type Unresolved, unresolvedParts } from "../queries/resolution.ts";
import { syntaxErrorIn } from "../rules/broken-code.ts";
import type { Rule } from "../rules/rule.ts";
import { compareSpans, spanKey } from "../text/source.ts";
import { callbackKey, countApps } from "./counts.ts";

/** An app in which some rules cannot find all that they would. */
export interface WeakenedApp {
  readonly app: App;
  readonly rules: readonly string[];
  /** The first cause. */
  readonly cause: Unresolved;
}

/** How much of a project the analysis could work out. */
export interface Coverage {
  readonly files: number;
  /** No app and no wiring was found, so nothing was checked. */
  readonly isEmpty: boolean;
  readonly apps: number;
  /** The user's own, each once, however many apps have it. */
  readonly callbacks: number;
  readonly resolvedCallbacks: number;
  readonly handlers: number;
  /** What keeps callbacks from being resolved. */
  readonly unresolved: readonly (Unresolved & { readonly callback: string })[];
  /** Places that may hide components or wiring, so that some rules stay quiet. */
  readonly unreadCode: readonly Unresolved[];
  readonly weakened: readonly WeakenedApp[];
  readonly unchecked: UncheckedCode;
}

function distinct<T extends Unresolved>(items: readonly T[]): T[] {
  const byKey = new Map(items.map((item) => [`${spanKey(item.span)} ${item.reason}`, item]));
  return [...byKey.values()].sort((a, b) => compareSpans(a.span, b.span));
}

function unreadPart(app: App, unknown: UnknownValue): Unresolved {
  return app.entry
    ? { span: unknown.span ?? app.span, reason: `\`${unknown.label}\` ${unknown.reason}` }
    : { span: app.span, reason: "no app was found that loads this wiring" };
}

function weakenedApp(app: App, project: Project, rules: readonly Rule[]): WeakenedApp[] {
  const broken = syntaxErrorIn(app, project);
  const causes = rules.flatMap(({ name, weakenedBy, checkApp, toleratesBrokenCode }) => {
    if (broken && checkApp && !toleratesBrokenCode) return { name, cause: { span: broken, reason: "a syntax error" } };
    const unknown = weakenedBy?.(app);
    return unknown ? { name, cause: unreadPart(app, unknown) } : [];
  });
  const [first] = causes;
  return first ? [{ app, rules: causes.map(({ name }) => name), cause: first.cause }] : [];
}

/** `rules` are those that ran. */
export function coverageOf(project: Project, rules: readonly Rule[]): Coverage {
  const { apps, fileCount, unchecked } = project;
  const registrations = apps.flatMap((app) =>
    app.callbacks
      .filter(({ origin }) => origin === "user")
      .map((callback) => ({ callback, parts: unresolvedParts(app, callback) })),
  );
  const callbacks = groupBy(registrations, ({ callback }) => callbackKey(callback));
  const unresolved = callbacks.filter((group) => group.every(({ parts }) => parts.length > 0));
  const isUsed = (app: App): boolean => app.callbacks.length + app.relay.handlers.length > 0;
  return {
    files: fileCount,
    isEmpty: apps.length === 0,
    apps: countApps(apps),
    callbacks: callbacks.length,
    resolvedCallbacks: callbacks.length - unresolved.length,
    handlers: new Set(
      apps.flatMap(({ relay }) => relay.handlers.map(({ span, actionId }) => `${spanKey(span)} ${showId(actionId)}`)),
    ).size,
    unresolved: distinct(
      unresolved.flatMap(([{ callback, parts }]) => parts.map((part) => ({ ...part, callback: callback.name }))),
    ),
    unreadCode: distinct(
      apps.flatMap((app) => [...app.hiddenComponents, ...app.hiddenWiring].map((each) => unreadPart(app, each))),
    ),
    weakened: apps.filter(isUsed).flatMap((app) => weakenedApp(app, project, rules)),
    unchecked,
  };
}
