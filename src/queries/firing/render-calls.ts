import { cachedByObject } from "../../base/cached.ts";
import { groupBy } from "../../base/grouping.ts";
import { and, canMeet, implies, isApproximate, NEVER, not, or } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import { allYes, type Answer, anyYes, type Call, type Reading, yesIf } from "../../model/call.ts";
import { type Callback, type Dependency, takesList } from "../../model/callback.ts";
import type { Component, Region } from "../../model/layout.ts";
import { isRendered, type Screens, screensOf } from "../screens.ts";
import { isRequired } from "./listeners.ts";
import { type ComponentsOf, Readings } from "./readings.ts";
import { isSearched, type Render, type Renders, rendersOf } from "./renders.ts";

/** A call that Dash makes because components of the callback's Inputs come or go. */
export interface RenderCall extends Call {
  readonly fires: "yes" | "unknown";
  readonly render: Render;
  readonly kind: "insertion" | "removal";
  /** The first of those components in layout order, and its Input. */
  readonly component: Component;
  readonly input: Dependency;
}

interface Match {
  readonly input: Dependency;
  readonly component: Component;
}

const positionsIn = cachedByObject(({ components }: Region) => new Map(components.map((each, index) => [each, index])));

/** Dash visits `children` before the other properties that hold components, in an order that is not modelled. */
function isAmongChildren(component: Component): boolean {
  for (let each = component; each.parent; each = each.parent) if (each.slot !== "children") return false;
  return true;
}

/** The calls of one callback that renders cause, after the renderer's `getLayoutCallbacks`. */
export class RenderCalls {
  readonly readings: Readings;
  private readonly screens: Screens;
  private readonly renders: Renders;

  constructor(
    app: App,
    private readonly callback: Callback,
    private readonly componentsOf: ComponentsOf = (dependency) => screensOf(app).targetsOf(dependency),
  ) {
    this.screens = screensOf(app);
    this.renders = rendersOf(app);
    this.readings = new Readings(app, callback, componentsOf);
  }

  /** The renders that can insert or remove components of these dependencies. */
  rendersAround(dependencies: readonly Dependency[]): Render[] {
    return [...new Set(dependencies.flatMap(this.componentsOf).flatMap((each) => this.renders.around(each)))];
  }

  /** A quick test, which leaves out what is on screen: false when `on` gives no call. */
  mayFire(render: Render): boolean {
    const { callback, renders } = this;
    const isOutside = (output: Dependency): boolean => {
      const components = this.componentsOf(output);
      return components.length === 0 || components.some((each) => renders.holds(render, each) !== "yes");
    };
    return callback.outputs.some(isOutside) && this.happens(render) !== "no";
  }

  private happens(render: Render): Answer {
    const { onLoad, later } = this.readings.timingOf(render);
    return allYes([anyYes([onLoad, later]), isSearched(render, this.callback)]);
  }

  /** One call for each component that can be the first to come or go. */
  on(render: Render): RenderCall[] {
    const { callback, renders, readings } = this;
    if (!this.mayFire(render)) return [];
    const { later } = readings.timingOf(render);
    const held = callback.inputs.flatMap((input) =>
      this.componentsOf(input)
        .filter((component) => renders.around(component).includes(render))
        .map((component) => ({ input, component })),
    );
    const keepsOld = readings.keepsOld(render);
    const inserted = held.filter(({ component }) => keepsOld !== "no" || renders.builds(render, component));
    // On load there is nothing to remove but the first layout, or what another writer was quicker to put there.
    const removed = held.filter(
      ({ input, component }) => takesList(input) && (later !== "no" || !renders.builds(render, component)),
    );
    return [
      ...this.callsFor("insertion", render, inserted, keepsOld !== "no", this.happens(render)),
      ...this.callsFor("removal", render, removed, keepsOld !== "no", "unknown"),
    ];
  }

  private callsFor(
    kind: RenderCall["kind"],
    render: Render,
    matches: readonly Match[],
    mayBeCut: boolean,
    happens: Answer,
  ): RenderCall[] {
    return groupBy(matches, ({ component }) => component.region).flatMap((group) => {
      const positions = positionsIn(group[0].component.region);
      const ordered = group.toSorted((a, b) => (positions.get(a.component) ?? 0) - (positions.get(b.component) ?? 0));
      return this.firstAmong(ordered, mayBeCut).flatMap(([{ input, component }, isFirst]) => {
        const isBuilt = this.renders.builds(render, component);
        const fires = allYes([happens, isFirst, yesIf(isBuilt), this.hasOutputOutside(render, component)]);
        if (fires === "no") return [];
        const shown =
          kind === "insertion" ? ordered.slice(ordered.findIndex((each) => each.component === component)) : [];
        let readings: Call["readings"] | undefined;
        const read = (): Call["readings"] =>
          (readings ??= this.readings.after(render, component, kind === "insertion"));
        const triggers = shown.flatMap((each): Reading[] =>
          canMeet(each.component.when, component.when) ? [this.readings.of(render, each.input, each.component)] : [],
        );
        const isSure = fires === "yes" && this.canBeComplete(component);
        return [
          {
            fires: isSure ? "yes" : "unknown",
            render,
            kind,
            input,
            component,
            triggers,
            // Most who ask need only the trigger, and this compares every pair of components.
            get readings() {
              return read();
            },
          } as const,
        ];
      });
    });
  }

  /** With `mayBeCut`, code may have taken single components out of what was built. */
  private firstAmong(ordered: readonly Match[], mayBeCut: boolean): [Match, Answer][] {
    const isMixed = new Set(ordered.map(({ input }) => input)).size > 1;
    let earlier = NEVER;
    return ordered.flatMap((match): [Match, Answer][] => {
      const { when, region } = match.component;
      const isOrdered = isRendered(region) && isAmongChildren(match.component);
      const isFirst = and(when, not(earlier));
      const isHidden = implies(when, earlier);
      if (isOrdered) earlier = or(earlier, when);
      if (isHidden) return mayBeCut ? [[match, "unknown"]] : [];
      return [[match, yesIf(!isApproximate(isFirst) && (isOrdered || !isMixed))]];
    });
  }

  /** Dash makes no call for an Input that comes or goes together with all the Outputs that are on screen. */
  private hasOutputOutside(render: Render, trigger: Component): Answer {
    const { screens, renders } = this;
    const answerFor = (output: Component): Answer => {
      const holds = renders.holds(render, output);
      if (holds === "yes" || screens.together(output, trigger) === "never") return "no";
      return yesIf(holds === "no" && screens.isPlaced(trigger.region));
    };
    return anyYes(
      this.callback.outputs.flatMap((output) => {
        const components = this.componentsOf(output);
        return components.length > 0 ? components.map(answerFor) : ["unknown"];
      }),
    );
  }

  /** Whether some screen has the component and all that the call needs. */
  private canBeComplete(trigger: Component): boolean {
    const { screens, callback } = this;
    const when = [...callback.outputs, ...callback.inputs, ...callback.states]
      .filter(isRequired)
      .map((dependency) => screens.whenAnyMounted(this.componentsOf(dependency)))
      .reduce(and, and(callback.when, screens.whenMounted(trigger)));
    return when !== NEVER;
  }
}
