import type { App } from "../model/app.ts";
import type { Dependency } from "../model/callback.ts";
import { idKey } from "../model/id.ts";
import type { Component } from "../model/layout.ts";
import { isRendered, type Screens, screensOf } from "./screens.ts";
import { ALWAYS, and, type Condition, implies, isApproximate, or } from "../conditions/condition.ts";

/** When an id is on screen. The truth lies between `surely` and `possibly`. */
export interface Presence {
  /** The components that are known to have the id, and whose place is known. */
  readonly components: readonly Component[];
  readonly surely: Condition;
  readonly possibly: Condition;
}

/** With more places than this that may hold an id, it is taken to be possible everywhere. */
const MAX_POSSIBLE_PLACES = 200;

export class Presences {
  private readonly app: App;
  private readonly screens: Screens;
  private readonly known = new Map<string, Presence>();
  private readonly withUnreadParts = new Map<Condition, Condition>();
  /** When each place that may hold any id is on screen. */
  private unreadParts: ReadonlySet<Condition> | undefined;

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
    if (components.length === 0 || components.length < targets.length || isApproximate(surely) || surely === ALWAYS)
      return { components, surely, possibly: ALWAYS };
    let possibly: Condition | undefined;
    const widen = (): Condition => {
      if (components.some((component) => mayBeMoved(this.screens, component))) return ALWAYS;
      const others = this.vagueMatches(dependency, targets);
      if (others.some(({ region }) => !this.screens.isPlaced(region))) return ALWAYS;
      return widened(
        this.widenedByUnreadParts(surely),
        surely,
        new Set(others.map((each) => this.screens.whenMounted(each))),
      );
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

  private widenedByUnreadParts(surely: Condition): Condition {
    this.unreadParts ??= new Set(
      this.app.regions
        .filter(isRendered)
        .flatMap((region) =>
          region.unreadParts.map((unreadPart) => and(this.screens.whenShown(region), unreadPart.when)),
        ),
    );
    let when = this.withUnreadParts.get(surely);
    if (!when) this.withUnreadParts.set(surely, (when = widened(surely, surely, this.unreadParts)));
    return when;
  }
}

function widened(start: Condition, surely: Condition, others: ReadonlySet<Condition>): Condition {
  if (others.size > MAX_POSSIBLE_PLACES) return ALWAYS;
  let when = start;
  for (const other of others) {
    // What is always beside the component cannot have its id too, or the id would be a duplicate.
    if (!implies(surely, other)) when = or(when, other);
    if (isApproximate(when) || when === ALWAYS) return ALWAYS;
  }
  return when;
}

/** A writer that replaces the component, and is given it too, may put it back, there or in another of its Outputs. */
function mayBeMoved(screens: Screens, component: Component): boolean {
  const holdsIt = ({ id, property }: Dependency): boolean => {
    for (let each = component; each.parent; each = each.parent)
      if (each.slot === property && each.parent.id && idKey(each.parent.id) === idKey(id)) return true;
    return false;
  };
  return screens
    .writesAround(component)
    .some(
      ({ writer, keepsOld }) =>
        !keepsOld && [...writer.states, ...("inputs" in writer ? writer.inputs : [])].some(holdsIt),
    );
}
