import type { Project } from "../../analyze/project.ts";
import type { ModuleIndex } from "../../analyze/python/index/module-index.ts";
import { cachedByObject } from "../../base/cached.ts";
import { concatMap } from "../../base/concat-map.ts";
import { type Group, groupBy, groupsByKey } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import type { App } from "../../model/app.ts";
import { dependenciesOf } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { idKey, isKnown, isPattern, plainString, showId, textsIn } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import { type SourceFile, type Span, spanContains } from "../../text/source.ts";
import { literalIdsIn } from "../literal-ids.ts";
import { IdLookup } from "./id-lookup.ts";
import { faultyUses, type IdUse, otherUses } from "./id-uses.ts";
import { isSpeltIn, mayBeBuilt } from "./spellings.ts";

/** Ids looked into for one app. With more, they come from somewhere that the source does not show. */
const MAX_SUSPECTS = 200;

const CONTAINER = /^(Div|Span|Tabs?|Card|Row|Col)$/;

const filesOfNoApp = cachedByObject(({ apps, dashFiles }: Project): readonly SourceFile[] => {
  const ran = new Set(apps.flatMap(({ entry, files }) => (entry ? files : [])));
  return dashFiles.filter((file) => !ran.has(file));
});

/** Where the app's unknown parts may be written. Wiring without an entry may belong to any app. */
function sourcesOf(app: App, project: Project): ModuleIndex[] {
  const files = app.entry ? [...app.files, ...filesOfNoApp(project)] : project.dashFiles;
  return files.map((file) => project.index.of(file));
}

/**
 * The ids that no component is seen to have, in an app with parts that were not read, where those parts could not come
 * by the id either: the project spells it only where it is used. A broken file may spell anything.
 */
export function* unseenIds(app: App, project: Project, uses: readonly IdUse[]): Iterable<Finding> {
  const lookup = new IdLookup(app);
  const unseen = uses.filter((use) => use.dependency && isKnown(use.id) && !lookup.isSeen(use));
  if (unseen.length === 0) return;
  const sources = sourcesOf(app, project);
  if (sources.some(({ module }) => module.problems.length > 0)) return;
  const ids = [
    ...app.componentsById.ids().flatMap((id) => plainString(id) ?? []),
    ...concatMap(sources, (source) => literalIdsIn(source).keys()),
  ];
  const isWritten = new Set(ids);
  const suspects = groupBy(
    unseen.filter(({ id }) => !isWritten.has(plainString(id) ?? "")),
    ({ id }) => idKey(id),
  );
  // A callback with none of the project's own components may be for those of another package.
  const isOwn = (use: IdUse): boolean => lookup.isSeen(use) || isWritten.has(plainString(use.id) ?? "");
  const isWiredToOwn = (use: IdUse): boolean =>
    use.owner !== undefined &&
    use.owner.kind !== "handler" &&
    dependenciesOf(use.owner).some((dependency) => isOwn({ ...use, id: dependency.id, dependency }));
  const unspelt: Group<IdUse>[] = [];
  for (const group of suspects.length > MAX_SUSPECTS ? [] : suspects) {
    const [{ id }] = group;
    const name = plainString(id);
    const isUse = (place: Span): boolean => group.some(({ span }) => spanContains(span, place));
    const near =
      name === undefined || isSpeltIn(sources, name, isUse) ? [] : ids.filter((other) => isOneTypo(name, other));
    const [meant] = nearMisses(name ?? "", near);
    if (meant !== undefined) yield report(group, meant);
    else if (app.foreignParts.length === 0 && textsIn(id).some((text) => !mayBeBuilt(project, text, isUse)))
      unspelt.push(group);
  }
  // An app that spells out ids which come from data does so for several, and mostly for controls of its first screens.
  const askers = groupsByKey(
    unspelt.flatMap((group) =>
      group.flatMap((use) => lookup.placedInProcess(use).map((component) => ({ group, use, component }))),
    ),
    ({ component }) => component,
  );
  const mayBeMeant = (component: Component, group: Group<IdUse>): boolean => {
    const { id, type, region } = component;
    const isAlike = ({ dependency }: IdUse): boolean =>
      group.some((use) => use.dependency?.property === dependency?.property);
    if (id?.kind !== "unknown" || (region.source.kind !== "output" && !CONTAINER.test(type))) return true;
    return askers.get(component)?.some((other) => other.group !== group && isAlike(other.use)) ?? false;
  };
  for (const group of unspelt) {
    const candidates = group.flatMap((use) => lookup.placedInProcess(use));
    if (group.some(isWiredToOwn) && !candidates.some((each) => mayBeMeant(each, group))) yield report(group, undefined);
  }
}

function report(group: Group<IdUse>, meant: string | undefined): Finding {
  const [{ id, span }] = group;
  return {
    span,
    severity: "warning",
    message: `No component is seen to ${isPattern(id) ? "match the pattern" : "have the id"} \`${showId(id)}\``,
    consequence: "Unless a part of the app that could not be read has it, what uses it never works.",
    help:
      meant === undefined
        ? "The project spells it nowhere else. Give a component this id, or remove what uses it."
        : `Did you mean \`${meant}\`?`,
    names: [showId(id)],
    faults: faultyUses(group),
    related: otherUses(group),
  };
}

/** One letter more, less or changed, or two swapped. Ids that differ in a number are siblings, not typos. */
function isOneTypo(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < Math.min(a.length, b.length) && a.at(-1 - end) === b.at(-1 - end)) end++;
  const [left, right] = [a.slice(start, a.length - end), b.slice(start, b.length - end)];
  const isSwap = left.length === 2 && right === `${left[1]}${left[0]}`;
  return (isSwap || Math.max(left.length, right.length) === 1) && !/\d/.test(left + right);
}
