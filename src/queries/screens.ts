import { cachedByObject } from "../base/cached.ts";
import {
  ALWAYS,
  and,
  anyOf,
  canMeet,
  type Condition,
  implies,
  isApproximate,
  NEVER,
  openCondition,
  or,
} from "../conditions/condition.ts";
import type { App } from "../model/app.ts";
import type { Dependency } from "../model/callback.ts";
import { isPattern, showId, stringId } from "../model/id.ts";
import type { Component, Page, Region } from "../model/layout.ts";
import { type Slot, Slots } from "./slots.ts";
import { lookAlike, PAGE_CONTENT_ID, type Write } from "./writes.ts";

interface RegionPlacement {
  readonly when: Condition;
  /** It is known where the region hangs, all the way up to the layout. */
  readonly placed: boolean;
}

export const screensOf = cachedByObject((app: App): Screens => new Screens(app));

/** Whether the region's components are meant to be shown, and the source says through what. */
export function isRendered({ source }: Region): boolean {
  return source.kind === "layout" || source.kind === "page" || source.kind === "output";
}

/** For a sentence: "the layout", "page `/reports`" or "what `render` puts in `tabs.children`". */
export function screenName({ source, label }: Region): string {
  if (source.kind === "layout") return "the layout";
  if (source.kind === "page") {
    const { pathTemplate, path, module } = source.page;
    const name = pathTemplate ?? path ?? module;
    return name === undefined ? "a page" : `page \`${name}\``;
  }
  if (source.kind !== "output") return label;
  return `what \`${source.writer.name}\` puts in \`${showId(source.output.id)}.${source.output.property ?? "?"}\``;
}

/**
 * The tree of an app's regions. A region hangs under the components that its Output names, and each
 * component gets one condition: when it is on screen. All is worked out on demand.
 */
export class Screens {
  readonly slots: Slots;
  private readonly app: App;
  private readonly hosts = new Map<Region, readonly Component[]>();
  private readonly places = new Map<Region, RegionPlacement>();
  private readonly kept = new Map<Component, Condition>();
  private readonly mounted = new Map<Component, Condition>();

  constructor(app: App) {
    this.app = app;
    this.slots = new Slots(app);
  }

  /** The components that a dependency is known to name, without those that are never shown. */
  targetsOf({ id, partialPattern }: Pick<Dependency, "id" | "partialPattern">): Component[] {
    return this.app.componentsById
      .find(id, partialPattern === true)
      .filter(({ item, match }) => match === "yes" || (item.id && lookAlike(item.id, id)))
      .map(({ item }) => item)
      .filter(({ region }) => region.source.kind !== "validation" && region.source.kind !== "unplaced");
  }

  /** The components that the region hangs under; none for the layout, or when they are unknown. */
  hostsOf(region: Region): readonly Component[] {
    let hosts = this.hosts.get(region);
    if (!hosts) {
      const { source } = region;
      if (source.kind === "page") hosts = this.targetsOf({ id: stringId(PAGE_CONTENT_ID), partialPattern: false });
      else hosts = source.kind === "output" ? this.targetsOf(source.output) : [];
      this.hosts.set(region, (hosts = hosts.filter((host) => host.region !== region)));
    }
    return hosts;
  }

  /** The property of `host` that the region is shown in. */
  slotOf({ source }: Region, host: Component): Slot {
    return this.slots.of(host, source.kind === "output" ? (source.output.property ?? "") : "children");
  }

  /** The region and all that it hangs under, nearest first. */
  lineageOf(region: Region): Region[] {
    const lineage = new Set([region]);
    for (const each of lineage) for (const host of this.hostsOf(each)) lineage.add(host.region);
    return [...lineage];
  }

  pagesOf(region: Region): Page[] {
    return this.lineageOf(region).flatMap(({ source }) => (source.kind === "page" ? [source.page] : []));
  }

  /** False when it is unknown where the region is shown. Its condition is then an open question. */
  isPlaced(region: Region): boolean {
    return this.placeOf(region).placed;
  }

  /** Whether several runs of a writer may have left copies of the region on screen. */
  accumulates(region: Region): boolean {
    return this.lineageOf(region).some(
      ({ source }) => source.kind === "output" && (source.keepsOld || isPattern(source.output.id)),
    );
  }

  whenShown(region: Region): Condition {
    return this.placeOf(region).when;
  }

  whenMounted(component: Component): Condition {
    let when = this.mounted.get(component);
    if (!when) {
      when = and(this.whenShown(component.region), and(component.when, this.whenKept(component)));
      this.mounted.set(component, when);
    }
    return when;
  }

  whenAnyMounted(components: readonly Component[]): Condition {
    let any = NEVER;
    for (const when of new Set(components.map((component) => this.whenMounted(component)))) {
      any = or(any, when);
      // More work would not make it exact again.
      if (isApproximate(any)) break;
    }
    return any;
  }

  /** `always` and `never` are proven; `sometimes` is all else. */
  together(a: Component, b: Component): "always" | "sometimes" | "never" {
    if (canMeet(this.whenMounted(a), this.whenMounted(b)))
      return this.isMountedWhenever([a], [b]) && this.isMountedWhenever([b], [a]) ? "always" : "sometimes";
    const fromTwoRuns =
      (this.accumulates(a.region) && this.accumulates(b.region)) || this.canOutlast(a, b) || this.canOutlast(b, a);
    return fromTwoRuns ? "sometimes" : "never";
  }

  /** Whether it is proven that one of `needed` is on screen whenever one of `present` is, given `when`. */
  isMountedWhenever(needed: readonly Component[], present: readonly Component[], when = ALWAYS): boolean {
    return present.every((component) => {
      const sure = needed.filter(
        (other) =>
          (!other.repeats || (component.repeats && other.region === component.region)) &&
          !this.canOutlast(component, other),
      );
      return implies(and(when, this.whenMounted(component)), this.whenAnyMounted(sure));
    });
  }

  /** The writes to a property that holds the component, at any depth within its region. */
  writesAround(component: Component): Write[] {
    const writes: Write[] = [];
    for (let each = component; each.parent; each = each.parent)
      for (const { write } of this.slots.of(each.parent, each.slot).fillings) if (write) writes.push(write);
    return writes;
  }

  /** The properties that hold the component within its region and that something writes, nearest first. */
  overwrittenAround(component: Component): (readonly [Component, Slot])[] {
    const found: (readonly [Component, Slot])[] = [];
    for (let each = component; each.parent; each = each.parent) {
      const slot = this.slots.of(each.parent, each.slot);
      if (slot.untouched !== ALWAYS) found.push([each.parent, slot]);
    }
    return found;
  }

  /** Whether `a` may stay from an earlier run, through `no_update`, while the same writer replaces `b`. */
  private canOutlast(a: Component, b: Component): boolean {
    if (a.region === b.region) return false;
    const staying = this.lineageOf(a.region).flatMap((region) => this.writeOf(region) ?? []);
    if (!staying.some((write) => write.skips)) return false;
    const replaced = this.lineageOf(b.region).flatMap((region) => this.writeOf(region) ?? []);
    return staying.some((old) => replaced.some((next) => next.writer === old.writer && !implies(next.when, old.when)));
  }

  private writeOf({ source }: Region): Write | undefined {
    return source.kind === "output" ? this.slots.writes.of(source.writer).get(source.output) : undefined;
  }

  /** When no property around the component, within its region, has been overwritten. */
  private whenKept(component: Component): Condition {
    const chain: Component[] = [];
    let known: Component | undefined = component;
    for (; known && !this.kept.has(known); known = known.parent) chain.push(known);
    let when = (known && this.kept.get(known)) ?? ALWAYS;
    for (const each of chain.reverse()) {
      if (each.parent) when = and(when, this.slots.of(each.parent, each.slot).untouched);
      this.kept.set(each, when);
    }
    return when;
  }

  private placeOf(start: Region): RegionPlacement {
    // A stack, since regions can nest thousands deep.
    const pending = [start];
    const opened = new Set<Region>();
    for (;;) {
      const place = this.places.get(start);
      if (place) return place;
      const region = pending.at(-1) ?? start;
      const missing = this.hostsOf(region).filter((host) => !this.places.has(host.region));
      if (this.places.has(region)) pending.pop();
      else if (missing.length === 0) this.places.set(region, this.placeUnderHosts(region));
      else if (opened.has(region)) this.places.set(region, { when: openCondition(), placed: false });
      else for (const host of missing) pending.push(host.region);
      opened.add(region);
    }
  }

  private placeUnderHosts(region: Region): RegionPlacement {
    if (region.source.kind === "layout") return { when: ALWAYS, placed: true };
    if (region.source.kind === "validation") return { when: NEVER, placed: true };
    const hosts = this.hostsOf(region);
    const ways = hosts.flatMap((host) => {
      const filling = this.slotOf(region, host).byRegion.get(region);
      return filling ? [and(this.whenMounted(host), filling.when)] : [];
    });
    if (ways.length === 0) return { when: openCondition(), placed: false };
    return { when: anyOf(new Set(ways)), placed: hosts.every((host) => this.isPlaced(host.region)) };
  }
}
