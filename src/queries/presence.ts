import type { App } from "../model/app.ts";
import type { Dependency } from "../model/callback.ts";
import { idKey } from "../model/id.ts";
import type { Component } from "../model/layout.ts";
import { isRendered, type Screens, screensOf } from "./screens.ts";
import { ALWAYS, and, type Condition, implies, isRough, or } from "../conditions/condition.ts";

/** When an id is on screen. The truth lies between `surely` and `possibly`. */
export interface Presence {
  /** The components that are known to have the id, and whose place is known. */
  readonly components: readonly Component[];
  readonly surely: Condition;
  readonly possibly: Condition;
}

/** With more places than this that may hold an id, it is taken to be possible everywhere. */
const MAX_DOUBTS = 200;

export class Presences {
  private readonly app: App;
  private readonly screens: Screens;
  private readonly known = new Map<string, Presence>();
  private readonly withGaps = new Map<Condition, Condition>();
  /** When each place that may hold any id is on screen. */
  private gaps: ReadonlySet<Condition> | undefined;

  constructor(app: App) {
    this.app = app;
    this.screens = screensOf(app);
  }

  of(dependency: Dependency): Presence {
    const key = `${dependency.partialPattern} ${idKey(dependency.id)}`;
    let presence = this.known.get(key);
    if (!presence) this.known.set(key, (presence = this.find(dependency)));
    return presence;
  }

  private find(dependency: Dependency): Presence {
    const targets = this.screens.targetsOf(dependency);
    const components = targets.filter(({ region }) => this.screens.isPlaced(region));
    const surely = this.screens.whenAnyMounted(components);
    // An id that is nowhere is left to `unknown-id` and `unmatched-pattern`.
    if (components.length === 0 || components.length < targets.length || isRough(surely) || surely === ALWAYS)
      return { components, surely, possibly: ALWAYS };
    let possibly: Condition | undefined;
    const widen = (): Condition => {
      const others = this.vagueMatches(dependency, targets);
      if (others.some(({ region }) => !this.screens.isPlaced(region))) return ALWAYS;
      return widened(this.widenedByGaps(surely), surely, new Set(others.map((each) => this.screens.whenMounted(each))));
    };
    return {
      components,
      surely,
      get possibly(): Condition {
        return (possibly ??= widen());
      },
    };
  }

  private vagueMatches({ id, partialPattern }: Dependency, targets: readonly Component[]): Component[] {
    const sure = new Set(targets);
    const others = this.app.componentsById
      .find(id, partialPattern !== false)
      .filter(({ item }) => !sure.has(item) && item.region.source.kind !== "unplaced");
    return others.map(({ item }) => item);
  }

  private widenedByGaps(surely: Condition): Condition {
    this.gaps ??= new Set(
      this.app.regions
        .filter(isRendered)
        .flatMap((region) => region.gaps.map((gap) => and(this.screens.whenShown(region), gap.when))),
    );
    let when = this.withGaps.get(surely);
    if (!when) this.withGaps.set(surely, (when = widened(surely, surely, this.gaps)));
    return when;
  }
}

function widened(start: Condition, surely: Condition, doubts: ReadonlySet<Condition>): Condition {
  if (doubts.size > MAX_DOUBTS) return ALWAYS;
  let when = start;
  for (const doubt of doubts) {
    // What is always beside the component cannot have its id too, or the id would be a duplicate.
    if (!implies(surely, doubt)) when = or(when, doubt);
    if (isRough(when) || when === ALWAYS) return ALWAYS;
  }
  return when;
}
