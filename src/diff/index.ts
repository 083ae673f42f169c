import type { Project } from "../analyze/project.ts";
import { groupsByKey } from "../base/grouping.ts";
import { matchMembers } from "../check/baseline-match.ts";
import { entriesOf } from "../check/baseline.ts";
import { mergeByCause } from "../check/merge-causes.ts";
import { type Diagnostic, unmerged } from "../model/diagnostic.ts";
import { compareSpans, type Span, spanKey } from "../text/source.ts";
import { type AppContents, type DefinedId, pairApps } from "./apps.ts";
import { type CallbackChanges, compareCallbacks } from "./callbacks.ts";
import { type Changes, mapSides, type Sides } from "./pairing.ts";
import { comparableId, signatureOf, type Wiring } from "./wiring.ts";

export interface CheckedProject {
  readonly project: Project;
  readonly diagnostics: readonly Diagnostic[];
}

/** What is removed has its place in the earlier revision. */
export interface ProjectChanges {
  readonly callbacks: CallbackChanges;
  readonly ids: Changes<DefinedId>;
  readonly findings: Changes<Diagnostic>;
}

/** In the order of the source. What several apps share is listed once. */
function joined<Item>(
  byApp: readonly (readonly Item[])[],
  spanOf: (item: Item) => Span,
  keyOf: (item: Item) => string,
): Item[] {
  const groups = byApp.flatMap((items) => [...groupsByKey(items, (item) => spanKey(spanOf(item)) + keyOf(item))]);
  return [...new Map(groups).values()].flat().sort((a, b) => compareSpans(spanOf(a), spanOf(b)));
}

function callbackChanges(apps: readonly Sides<AppContents>[]): CallbackChanges {
  const byApp = apps.map((pair) => compareCallbacks(mapSides(pair, ({ callbacks }) => callbacks)));
  const all = (side: keyof Changes<Wiring>): Wiring[] =>
    joined(
      byApp.map((changes) => changes[side]),
      ({ span }) => span,
      signatureOf,
    );
  const changed = joined(
    byApp.map((changes) => changes.changed),
    ({ callback }) => callback.span,
    ({ callback }) => signatureOf(callback),
  );
  return { added: all("added"), removed: all("removed"), changed };
}

function idsOnlyIn(
  apps: readonly Sides<AppContents>[],
  own: keyof Sides<unknown>,
  other: keyof Sides<unknown>,
): DefinedId[] {
  const byApp = apps.map((pair) => [...pair[own].ids].flatMap(([key, id]) => (pair[other].ids.has(key) ? [] : id)));
  return joined(
    byApp,
    ({ span }) => span,
    ({ id }) => comparableId(id),
  );
}

/** Those that a baseline of the other side would not hide, or that have another level there. */
function findingsOnlyIn(own: CheckedProject | undefined, other: CheckedProject | undefined): Diagnostic[] {
  if (!own) return [];
  const [found, known] = [unmerged(own.diagnostics), unmerged(other?.diagnostics ?? [])];
  const fresh = [...groupsByKey(found, ({ severity }) => severity)].flatMap(([level, group]) => {
    const baseline = known.filter(({ severity }) => severity === level).flatMap(entriesOf);
    return [...matchMembers(group, baseline, own.project).newMembers.keys()];
  });
  return mergeByCause(fresh.sort((a, b) => compareSpans(a.span, b.span)));
}

/** `before` is missing where none of the project was there yet. */
export function compareProjects(before: CheckedProject | undefined, after: CheckedProject): ProjectChanges {
  const apps = pairApps({ before: before?.project.apps ?? [], after: after.project.apps });
  return {
    callbacks: callbackChanges(apps),
    ids: { added: idsOnlyIn(apps, "after", "before"), removed: idsOnlyIn(apps, "before", "after") },
    findings: { added: findingsOnlyIn(after, before), removed: findingsOnlyIn(before, after) },
  };
}
