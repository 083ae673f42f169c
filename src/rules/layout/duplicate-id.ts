import { cachedByObject } from "../../base/cached.ts";
import { type Group, groupBy } from "../../base/grouping.ts";
import {
  ALWAYS,
  and,
  barringExceptions,
  canMeet,
  type Condition,
  holdsOnEveryPass,
  implies,
  isApproximate,
  meeting,
  NEVER,
  or,
  subjectsOf,
} from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import { dependenciesOf } from "../../model/callback.ts";
import type { Finding, RelatedPlace } from "../../model/diagnostic.ts";
import { IdIndex } from "../../model/id-index.ts";
import { type Id, idKey, isKnown, isPattern, plainString, showId, unknownsIn, wildcardKeys } from "../../model/id.ts";
import { type Component, componentsIn } from "../../model/layout.ts";
import { isRendered, screenName, type Screens, screensOf } from "../../queries/screens.ts";
import { sameSpan, type Span, spanKey, textOf } from "../../text/source.ts";
import { syntaxErrorIn } from "../broken-code.ts";
import { distinctPlaces } from "../places.ts";
import { underPreconditions } from "../preconditions.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";
import { pythonIdUses, scriptIdUses } from "./id-uses.ts";
import { literalDuplicates } from "./literal-duplicates.ts";

type Named = Component & { readonly id: Id };

interface Clash {
  readonly first: Named;
  readonly second: Named;
  readonly certain: boolean;
  /** Those that repeat the id too, in the region of `second`. */
  readonly others: readonly Named[];
}

/** Pairs compared for one id, once it is known that some pair meets. */
const MAX_PAIRS = 2000;

const MAX_SEPARATE_IDS = 3;

const SILENT_FAILURE = "Dash does not notice. Callbacks reach only one of the components, and the others stay dead.";
const UNUSED =
  "Dash does not notice. No callback is seen to use the id, but one that does will reach only one of them.";

export const duplicateId: Rule = {
  name: "duplicate-id",
  level: "error",
  summary: "One id on two components that are on screen together",
  *checkProject(project): Iterable<Finding> {
    const judged = new Set<string>();
    for (const app of project.apps) yield* checkScreens(app, judged, syntaxErrorIn(app, project) !== undefined);
    for (const file of project.dashFiles)
      for (const [first, second] of literalDuplicates(project.index, file))
        if (!judged.has(spanKey(first)) && !judged.has(spanKey(second))) yield reportLiteral(first, second);
  },
};

/** Adds to `judged` the places of the ids that are fully known or are found to repeat. */
function* checkScreens(app: App, judged: Set<string>, isBroken: boolean): Iterable<Finding> {
  const screens = screensOf(app);
  const clashes: Clash[] = [];
  const copied: Named[] = [];
  for (const sameId of groupBy(namedComponents(app), ({ id }) => idKey(id))) {
    const found = findClashes(screens, sameId);
    if (found.length > 0 || isKnown(sameId[0].id)) for (const each of sameId) judged.add(spanKey(placeOf(each)));
    if (found.length > 0) clashes.push(...found);
    else copied.push(...sameId.filter((component) => whyCopied(screens, component)).slice(0, 1));
  }
  // Broken code may be the callback that takes one of them off the screen.
  const sure = isBroken ? clashes.filter(({ first, second }) => first.region === second.region) : clashes;
  for (const group of groupClashes(sure)) yield reportClash(app, group);
  for (const ofRegion of groupBy(copied, ({ region }) => spanKey(region.span)))
    for (const group of groupBy(ofRegion, ({ when }) => when)) yield reportCopies(screens, group);
}

function namedComponents(app: App): Named[] {
  return componentsIn(app.regions.filter(isRendered)).filter(
    (component): component is Named => component.id !== undefined && isComparable(component.id),
  );
}

/** A wholly unknown id may be `None`, and `invalid-id` reports those that are no string or dict. */
function isComparable(id: Id): boolean {
  if (id.kind === "dict")
    return !id.open && !isPattern(id) && ![...id.entries.values()].some(({ kind }) => kind === "invalid");
  return id.kind === "text" || (id.kind === "unknown" && id.unknown.unique) || Boolean(plainString(id));
}

/** One for each region that repeats the id, since each is mended by itself. */
function findClashes(screens: Screens, sameId: Group<Named>): Clash[] {
  const byRegion = groupBy(meetings(screens, sameId), ({ second }) => second.region).map((clashes) => {
    const main = clashes.find(({ certain }) => certain) ?? clashes[0];
    return { ...main, others: clashes.filter((clash) => clash !== main).map(({ second }) => second) };
  });
  byRegion.sort((a, b) => Number(b.certain) - Number(a.certain));
  return groupBy(byRegion, ({ second }) => spanKey(placeOf(second))).map(([clash, ...rest]) => ({
    ...clash,
    others: [...clash.others, ...rest.map(({ second }) => second)],
  }));
}

/** Each component that meets an earlier one. */
function* meetings(screens: Screens, sameId: Group<Named>): Iterable<Omit<Clash, "others">> {
  if (sameId.length === 1) return;
  let earlier = NEVER;
  let pairs = 0;
  for (const [index, second] of sameId.entries()) {
    const when = screens.whenMounted(second);
    let clash: Omit<Clash, "others"> | undefined;
    for (const first of canMeet(earlier, when) ? sameId.slice(0, index) : []) {
      if (clash?.certain || ++pairs > MAX_PAIRS) break;
      const verdict = meetingOf(screens, first, second);
      if (verdict === "certain" || (verdict === "possible" && !clash))
        clash = { first, second, certain: verdict === "certain" };
    }
    if (clash) yield clash;
    if (pairs > MAX_PAIRS) return;
    // Once the union is too tangled to be exact, pairs are compared instead.
    earlier = or(earlier, when);
    if (isApproximate(earlier)) earlier = ALWAYS;
  }
}

function meetingOf(screens: Screens, a: Named, b: Named): ReturnType<typeof meeting> {
  if (!haveOneValue(a, b)) return "never";
  const isLocal = a.region === b.region;
  if (!isLocal && sameSpan(placeOf(a), placeOf(b)) && [a, b].some((each) => choosesFreeId(screens, each)))
    return "never";
  const isInside = (inner: Named, outer: Named): boolean => screens.hostsOf(inner.region).includes(outer);
  const arePlaced = screens.isPlaced(a.region) && screens.isPlaced(b.region);
  if (!isLocal && !arePlaced && !isInside(a, b) && !isInside(b, a)) return "never";
  const [left, right] = isLocal ? [a.when, b.when] : [screens.whenMounted(a), screens.whenMounted(b)];
  if (!isLocal && !canMeet(and(left, whenSettled(screens, a)), and(right, whenSettled(screens, b)))) return "never";
  if (!isLocal && (mayRemove(screens, a, b) || mayRemove(screens, b, a))) return "never";
  const verdict = meeting(left, right);
  if (verdict !== "possible") return verdict;
  if (barringExceptions(and(left, right)) === NEVER || a.repeats || b.repeats) return "never";
  // Two passes that each pick from one table by data are not known to pick the same.
  if (sameSpan(placeOf(a), placeOf(b)) && !forkOf(a, b)) return "never";
  const loaded = and(whenLoaded(screens, a), whenLoaded(screens, b));
  return meeting(and(left, loaded), and(right, loaded)) === "certain" ? "certain" : "possible";
}

/** That the initial calls which replace the component, as a placeholder, have been made. */
function whenSettled(screens: Screens, component: Component): Condition {
  return screens
    .writesAround(component)
    .filter(({ writer, when }) => writer.kind !== "handler" && writer.preventInitialCall === false && when === ALWAYS)
    .reduce((when, { writer }) => and(when, screens.slots.hasRun(writer)), ALWAYS);
}

/** Whether the callback that adds one takes things out of what is there, which holds the other. */
function mayRemove(screens: Screens, { region: { source } }: Component, old: Component): boolean {
  if (source.kind !== "output" || !source.prunesOld) return false;
  return screens.writesAround(old).some(({ output }) => output === source.output);
}

/** A callback that adds to what is there, and branches to build the id, is most likely choosing a free one. */
function choosesFreeId(screens: Screens, { when, region: { source } }: Component): boolean {
  if (source.kind !== "output" || !source.keepsOld) return false;
  return !implies(screens.slots.writes.of(source.writer).get(source.output)?.when ?? ALWAYS, when);
}

/** The evaluator may let one unknown stand for what differs between two runs of the code that builds an id. */
function haveOneValue(a: Named, b: Named): boolean {
  if (a.region === b.region && !sameSpan(placeOf(a), placeOf(b))) return true;
  const unknowns = unknownsIn(a.id);
  if (unknowns.length === 0) return true;
  return a.when === b.when && !unknowns.some(({ varies }) => varies);
}

/** That the callbacks around the component have made their initial call, which is no matter of chance. */
function whenLoaded(screens: Screens, { region }: Component): Condition {
  return screens.lineageOf(region).reduce((when, { source }) => {
    const isInitial =
      source.kind === "output" && source.writer.kind !== "handler" && source.writer.preventInitialCall === false;
    return isInitial ? and(when, screens.slots.hasRun(source.writer)) : when;
  }, ALWAYS);
}

/** How one place in the source comes to be on screen several times, as the end of a sentence. */
function whyCopied(screens: Screens, component: Named): string | undefined {
  if (unknownsIn(component.id).length > 0) return undefined;
  if (component.repeats)
    return holdsOnEveryPass(component.when) && !isFallback(component) ? "is made on each pass of a loop" : undefined;
  const { source } = component.region;
  if (source.kind !== "output") return undefined;
  const write = screens.slots.writes.of(source.writer).get(source.output);
  if (!write || !implies(write.when, component.when)) return undefined;
  if (source.keepsOld) return source.prunesOld ? undefined : `is added again each time \`${source.writer.name}\` runs`;
  const hosts = screens.hostsOf(component.region);
  const hasSeveral = hosts.some(
    (host) => host.repeats || (host !== hosts[0] && hosts[0] && screens.together(host, hosts[0]) === "always"),
  );
  if (wildcardKeys(source.output.id, "MATCH").length === 0 || !hasSeveral) return undefined;
  return `is rendered once for each match of \`${showId(source.output.id)}\``;
}

/** An id that stands in for one from the data, as in `key or "unknown"`. */
function isFallback({ region, idSpan }: Component): boolean {
  return region.components.some(
    (other) => other.id && other.idSpan && idSpan && sameSpan(other.idSpan, idSpan) && !isKnown(other.id),
  );
}

function placeOf(component: Component): Span {
  return component.idSpan ?? component.span;
}

/** A few ids in a function that runs twice are a typo each. With many, the second call is the slip. */
function groupClashes(clashes: readonly Clash[]): Group<Clash>[] {
  const byCalls = groupBy(clashes, (clash) => forkOf(clash.first, clash.second)?.map(spanKey).join() ?? clash);
  const few = byCalls.filter((group) => group.length <= MAX_SEPARATE_IDS).flat();
  return [...byCalls.filter((group) => group.length > MAX_SEPARATE_IDS), ...groupBy(few, causeOf)];
}

/** One object that is placed twice repeats all its ids, and so does one expression in a loop. */
function causeOf({ first, second }: Clash): string {
  if (first.instance !== second.instance) return `${spanKey(placeOf(first))} ${spanKey(placeOf(second))}`;
  let [a, b]: [Component, Component] = [first, second];
  while (a.parent && b.parent && a.parent.instance === b.parent.instance) [a, b] = [a.parent, b.parent];
  return `object ${a.instance}`;
}

function reportClash(app: App, group: Group<Clash>): Finding {
  const { first, second, certain } = group.find((clash) => clash.certain) ?? group[0];
  const names = [...new Set(group.map((clash) => showId(clash.second.id)))];
  const subject = names.length > 1 ? `The ids ${listed(names)}` : `The id ${listed(names)}`;
  const verb = certain ? (names.length > 1 ? "are" : "is") : "can be";
  const [here, there] = [screenName(second.region), screenName(first.region)];
  const isRejected = [first, second].every(isCheckedByDash);
  const isUsed = group.some((clash) => usedIds(app).find(clash.second.id).length > 0);
  // The ids inside one object that is placed twice are mended together.
  const further = group.filter((clash) => clash.second !== second && clash.first.instance !== clash.second.instance);
  const others = [...further.map((clash) => clash.second), ...group.flatMap((clash) => clash.others)];
  const places = others.map((other) => ({
    span: forkOf(second, other)?.[1] ?? placeOf(other),
    message: `\`${showId(other.id)}\` is repeated here`,
  }));
  const screens = screensOf(app);
  const both = and(screens.whenMounted(first), screens.whenMounted(second));
  const matters = isRejected || isUsed;
  // Two tests of data that was not followed often go together, in a way that the source does not show.
  const isLikely = certain || (matters && subjectsOf(both).every(({ isSetting }) => isSetting));
  return underPreconditions(app, both, {
    span: placeOf(second),
    severity: certain && matters ? "error" : isLikely ? "warning" : "hint",
    message: `${subject} ${verb} ${here === there ? `used twice in ${here}` : `used both in ${there} and in ${here}`}`,
    consequence: isRejected ? "Dash raises `DuplicateIdError` and serves nothing." : isUsed ? SILENT_FAILURE : UNUSED,
    help: helpFor(first, second),
    names,
    related: [...placesOf(first, second), ...distinctPlaces(places, placeOf(second))],
  });
}

const usedIds = cachedByObject((app: App): IdIndex<true> => {
  const ids = new IdIndex<true>();
  for (const { id } of [...app.callbacks.flatMap(dependenciesOf), ...pythonIdUses(app), ...scriptIdUses(app)])
    ids.add(id, true);
  return ids;
});

/** Dash looks at the first layout only, and there only along `children`. */
function isCheckedByDash(component: Component): boolean {
  for (let each = component; each.parent; each = each.parent) if (each.slot !== "children") return false;
  return component.region.source.kind === "layout";
}

function helpFor(first: Component, second: Component): string {
  if (first.instance === second.instance)
    return "One component is placed twice. Place it once, or build a second with other ids.";
  if (sameSpan(placeOf(first), placeOf(second)))
    return "This code runs twice. Build the id from something that differs, such as a parameter.";
  const { source } = second.region;
  if (source.kind === "output" && second.id && idKey(source.output.id) === idKey(second.id))
    return "The result goes inside the component that has this id, and does not replace it. Drop the inner id.";
  return "Give one of them another id.";
}

function placesOf(first: Component, second: Component): RelatedPlace[] {
  if (!sameSpan(placeOf(first), placeOf(second))) return [{ span: placeOf(first), message: "first used here" }];
  const fork = forkOf(first, second) ?? [];
  return fork.map((span, index) => ({ span, message: index === 0 ? "once through this" : "and again through this" }));
}

/** Where the two ways to one place in the source part: at a call, or at a parent. */
function forkOf(first: Component, second: Component): [Span, Span] | undefined {
  if (!sameSpan(placeOf(first), placeOf(second))) return undefined;
  const [left, right] = [trailOf(first), trailOf(second)];
  const at = left.findIndex((span, index) => !right[index] || !sameSpan(span, right[index]));
  const [once, again] = [left[at], right[at]];
  return once && again ? [once, again] : undefined;
}

function trailOf(component: Component): Span[] {
  const trail = [...component.callers];
  for (let each = component.parent; each; each = each.parent) trail.push(each.span);
  return trail;
}

function reportCopies(screens: Screens, group: Group<Named>): Finding {
  const [component, ...rest] = group;
  const names = group.map(({ id }) => showId(id));
  return {
    span: placeOf(component),
    severity: "warning",
    message: `Content with the fixed ${rest.length > 0 ? "ids" : "id"} ${listed(names)} ${whyCopied(screens, component)}`,
    consequence: isCheckedByDash(component) ? "With more than one, Dash raises `DuplicateIdError`." : SILENT_FAILURE,
    help: 'Make each id differ, as in `{"type": "row", "index": key}`, or drop it if nothing uses it.',
    names,
    related: rest.map((other) => ({ span: placeOf(other), message: "this id is fixed too" })),
  };
}

function reportLiteral(first: Span, second: Span): Finding {
  const id = textOf(second).replace(/\s+/g, " ");
  return {
    span: second,
    severity: "warning",
    message: `Two components of one layout have \`id=${id}\``,
    consequence: "Wherever this is shown, Dash raises `DuplicateIdError`, or callbacks reach only one of them.",
    help: "Give one of them another id.",
    names: [id],
    related: [{ span: first, message: "first used here" }],
  };
}
