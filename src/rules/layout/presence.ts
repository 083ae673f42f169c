import type { App } from "../../analyze/model/app.ts";
import type { Dependency } from "../../analyze/model/callback.ts";
import { idKey } from "../../analyze/model/id.ts";
import type { Component } from "../../analyze/model/layout.ts";
import { isRendered, type Screens, screensOf } from "../../analyze/model/screens.ts";
import { ALWAYS, and, anyOf, type Condition, implies, NEVER, or } from "../../base/condition.ts";

/** When an id is on screen. The truth lies between `surely` and `possibly`. */
export interface Presence {
  /** The components that are known to have the id, and whose place is known. */
  readonly components: readonly Component[];
  readonly surely: Condition;
  readonly possibly: Condition;
}

export class Presences {
  private readonly app: App;
  private readonly screens: Screens;
  private readonly known = new Map<string, Presence>();
  /** When each place that may hold any id is on screen. */
  private readonly gaps: readonly Condition[];

  constructor(app: App) {
    this.app = app;
    this.screens = screensOf(app);
    const shown = app.regions.filter(isRendered);
    const gaps = shown.flatMap((region) => region.gaps.map((gap) => and(this.screens.whenShown(region), gap.when)));
    this.gaps = [...new Set(gaps)];
  }

  of(dependency: Dependency): Presence {
    const key = `${dependency.partialPattern} ${idKey(dependency.id)}`;
    let presence = this.known.get(key);
    if (!presence) this.known.set(key, (presence = this.find(dependency)));
    return presence;
  }

  private find(dependency: Dependency): Presence {
    const { screens } = this;
    const targets = screens.targetsOf(dependency);
    const components = targets.filter(({ region }) => screens.isPlaced(region));
    const surely = screens.whenAnyMounted(components);
    // An id that is nowhere is left to `unknown-id` and `unmatched-pattern`.
    if (components.length === 0 || components.length < targets.length) return { components, surely, possibly: ALWAYS };
    const sure = new Set(targets);
    const others = this.app.componentsById
      .find(dependency.id, dependency.partialPattern !== false)
      .filter(({ item }) => !sure.has(item) && item.region.source.kind !== "unplaced")
      .map(({ item }) => (screens.isPlaced(item.region) ? screens.whenMounted(item) : ALWAYS));
    // What is always beside the component cannot have its id too, or the id would be a duplicate.
    const doubts = [...new Set([...others, ...this.gaps])].filter((when) => surely === NEVER || !implies(surely, when));
    return { components, surely, possibly: or(surely, anyOf(doubts)) };
  }
}
