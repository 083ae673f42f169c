import { cachedByObject } from "../../base/cached.ts";
import type { App } from "../../model/app.ts";
import { type Answer, yesIf } from "../../model/call.ts";
import type { Callback } from "../../model/callback.ts";
import { matchIds } from "../../model/id-match.ts";
import { isPattern, plainString } from "../../model/id.ts";
import type { Component, Region } from "../../model/layout.ts";
import { type Screens, screensOf } from "../screens.ts";
import { PAGE_CONTENT_ID, type Write, type Writer } from "../writes.ts";

/**
 * What puts components on screen, or takes them off: a write, a change of page, or unknown code that shows a region
 * whose place is not known.
 */
export type Render = Write | "page" | Region;

export function isWrite(render: Render): render is Write {
  return render !== "page" && "writer" in render;
}

/** The callback by which Pages shows a page. */
export const routerOf = cachedByObject((app: App): Callback | undefined =>
  app.callbacks.find(
    ({ origin, outputs }) => origin === "library" && outputs.some(({ id }) => plainString(id) === PAGE_CONTENT_ID),
  ),
);

export function writerOf(app: App, render: Render): Writer | undefined {
  if (isWrite(render)) return render.writer;
  if (render === "page") return routerOf(app);
  return render.source.kind === "output" ? render.source.writer : undefined;
}

/** The renders around a component, at any depth: `true` for those that hold it wherever it is shown. */
type Surroundings = ReadonlyMap<Render, boolean>;

const NOTHING: Surroundings = new Map();

function within(outer: Surroundings, renders: readonly Render[]): Surroundings {
  return renders.length === 0 ? outer : new Map([...renders.map((each) => [each, true] as const), ...outer]);
}

function atEither(places: readonly Surroundings[]): Surroundings {
  const all = places.flatMap((place) => [...place.keys()]);
  return new Map(all.map((render) => [render, places.every((place) => place.get(render))]));
}

/** Which renders insert and remove each component. */
export class Renders {
  private readonly screens: Screens;
  private readonly known = new Map<Component, Surroundings>();

  constructor(app: App) {
    this.screens = screensOf(app);
  }

  /** Nearest first. */
  around(component: Component): Render[] {
    return [...this.surroundingsOf(component).keys()];
  }

  /** Whether the component lies in what the render replaces. */
  holds(render: Render, component: Component): Answer {
    const isSure = this.surroundingsOf(component).get(render);
    if (isSure === undefined) return this.screens.isPlaced(component.region) ? "no" : "unknown";
    // Each component that a pattern matches is a render of its own.
    return isSure && !(isWrite(render) && isPattern(render.output.id)) ? "yes" : "unknown";
  }

  /** Whether the render builds the component itself, and not just a place in which another will put it. */
  builds(render: Render, { region }: Component): boolean {
    if (render === "page") return region.source.kind === "page";
    return isWrite(render) ? render.regions.includes(region) : render === region;
  }

  /** The components that may hold this one, at any depth. */
  holdersOf(component: Component): Component[] {
    const holders = new Set(this.parentsOf(component));
    for (const holder of holders) for (const parent of this.parentsOf(holder)) holders.add(parent);
    holders.delete(component);
    return [...holders];
  }

  parentsOf({ parent, region }: Component): readonly Component[] {
    return parent ? [parent] : this.screens.hostsOf(region);
  }

  private surroundingsOf(start: Component): Surroundings {
    // A stack, since components can nest thousands deep. A region that holds itself adds nothing the second time.
    const pending = [start];
    const opened = new Set<Component>();
    for (let component = pending.at(-1); component; component = pending.at(-1)) {
      const missing = this.parentsOf(component).filter((each) => !this.known.has(each) && !opened.has(each));
      if (this.known.has(component)) pending.pop();
      else if (opened.has(component) || missing.length === 0) this.known.set(component, this.underParents(component));
      else pending.push(...missing);
      opened.add(component);
    }
    return this.known.get(start) ?? NOTHING;
  }

  private underParents(component: Component): Surroundings {
    const { screens } = this;
    const { region, parent, slot } = component;
    const places = this.parentsOf(component).map((holder) => {
      const { fillings } = parent ? screens.slots.of(holder, slot) : screens.slotOf(region, holder);
      const renders = fillings.map(({ write }): Render => write ?? "page");
      return within(this.known.get(holder) ?? NOTHING, renders);
    });
    const [only] = places;
    if (only) return places.length === 1 ? only : atEither(places);
    return screens.isPlaced(region) ? NOTHING : within(NOTHING, [region.source.kind === "page" ? "page" : region]);
  }
}

export const rendersOf = cachedByObject((app: App): Renders => new Renders(app));

/** Whether Dash looks through what the render writes for callbacks to run. */
export function isSearched(render: Render, { inputs }: Callback): Answer {
  if (render === "page") return "yes";
  const source = isWrite(render) ? render : render.source;
  if (!("output" in source)) return "unknown";
  const { id, property, className } = source.output;
  if (className === "set_props") return "no";
  const listens = inputs.some((input) => input.property === property && matchIds(input.id, id) !== "no");
  return property === "options" && !listens ? "no" : yesIf(property === "children");
}
