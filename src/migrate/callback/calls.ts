import type { Dependency } from "../../analyze/model/callback.ts";
import type { Datum } from "../../analyze/model/datum.ts";
import { isPattern } from "../../analyze/model/id.ts";
import { matchIds } from "../../analyze/model/id-match.ts";
import type { Component } from "../../analyze/model/layout.ts";
import { type Screens, screensOf } from "../../analyze/model/screens.ts";
import type { Write } from "../../analyze/model/screens-writes.ts";
import type { Scenario } from "../body/scenario.ts";
import { bag, constant, COUNT, either, NONE, type Primitive, UNKNOWN, type Value } from "../body/value.ts";
import type { Buttons } from "../buttons/find.ts";
import { isClick, type Registration } from "../candidates.ts";

/** What builds components anew: a callback's write, a change of page, or code that was not followed. */
type Render = Write | "page" | "unknown";

function rendersOf(screens: Screens, component: Component): Render[] {
  const renders: Render[] = screens.writesAround(component);
  if (screens.pagesOf(component.region).length > 0) renders.push("page");
  return screens.isPlaced(component.region) ? renders : [...renders, "unknown"];
}

function holdsPatch(value: Datum): boolean {
  if (value.kind === "choice") return value.options.some(({ datum }) => holdsPatch(datum));
  if (value.kind === "dict") return [...value.entries.values()].some(holdsPatch);
  return value.kind === "patch" || ("items" in value && value.items.some(holdsPatch));
}

/** Whether old components may come through the render, with their counts. */
function keepsCounts(render: Render): boolean {
  if (typeof render === "string") return render === "unknown";
  const { writer, output, keepsOld } = render;
  const read = [...writer.states, ...("inputs" in writer ? writer.inputs : [])];
  if (keepsOld || read.some(({ property }) => property === "children" || property === output.property)) return true;
  return writer.body?.results.some(({ value }) => holdsPatch(value)) ?? true;
}

/** The kinds of call that Dash makes to one callback today. */
export class Calls {
  private readonly registration: Registration;
  private readonly buttons: ReadonlyMap<Dependency, Buttons>;
  private readonly screens: Screens;

  /** `buttons` has the Inputs that move. */
  constructor(registration: Registration, buttons: ReadonlyMap<Dependency, Buttons>) {
    this.registration = registration;
    this.buttons = buttons;
    this.screens = screensOf(registration.app);
  }

  click(trigger: Dependency): Scenario {
    return this.scenario("click", trigger, COUNT, () => true);
  }

  change(trigger: Dependency): Scenario {
    return this.scenario("other", trigger, UNKNOWN, () => true);
  }

  initial(): Scenario {
    const { outputs } = this.registration.callback;
    const renders = new Set(outputs.flatMap((output) => this.rendersAround(output)));
    return this.scenario("other", undefined, NONE, (input) =>
      [...renders].some((render) => this.outlasts(input, render)),
    );
  }

  /** The calls that come of inserting and removing the buttons. */
  phantoms(): Scenario[] {
    const { callback } = this.registration;
    const scenarios: Scenario[] = [];
    for (const input of this.buttons.keys()) {
      for (const render of this.rendersAround(input)) {
        if (typeof render !== "string" && render.writer === callback) continue;
        const counted = (each: Dependency): boolean => this.outlasts(each, render);
        if (isPattern(input.id)) scenarios.push(this.scenario("phantom", undefined, NONE, counted));
        // Dash holds back the call for an Input that arrives together with all the Outputs.
        if (callback.outputs.length > 0 && callback.outputs.every((output) => this.liesWithin(output, render)))
          continue;
        for (const value of [...this.freshValues(input), ...(keepsCounts(render) ? [COUNT] : [])])
          scenarios.push(this.scenario("phantom", input, value, counted));
      }
    }
    return scenarios;
  }

  /** Whether an argument, written back to an Output, leaves all as it was. */
  isEcho(argument: Dependency, output: Dependency): boolean {
    if (argument.property !== output.property || matchIds(argument.id, output.id) !== "yes") return false;
    // The callback that re-rendered the buttons is not run again for what it set off.
    const renders = [...this.buttons.keys()].flatMap((input) => this.rendersAround(input));
    return this.listenersOf(output).every((each) =>
      renders.some((render) => typeof render !== "string" && render.writer === each),
    );
  }

  /** The other callbacks that have this property as an Input. */
  listenersOf({ id, property }: Dependency): Registration["callback"][] {
    const { app, callback } = this.registration;
    const hears = (input: Dependency): boolean =>
      (input.property === property || input.property === "modified_timestamp") && matchIds(input.id, id) !== "no";
    return app.callbacks.filter((other) => other !== callback && other.inputs.some(hears));
  }

  private componentsOf(dependency: Dependency): readonly Component[] {
    return this.buttons.get(dependency)?.components ?? this.screens.targetsOf(dependency);
  }

  private rendersAround(dependency: Dependency): Render[] {
    const components = this.componentsOf(dependency);
    const isOpen = this.buttons.get(dependency)?.hasUnseen ?? components.length === 0;
    return [
      ...new Set([
        ...components.flatMap((each) => rendersOf(this.screens, each)),
        ...(isOpen ? ["unknown" as const] : []),
      ]),
    ];
  }

  private liesWithin(dependency: Dependency, render: Render): boolean {
    if (render === "unknown" || (render !== "page" && isPattern(render.output.id))) return false;
    const components = this.componentsOf(dependency);
    return components.length > 0 && components.every((each) => rendersOf(this.screens, each).includes(render));
  }

  /** Whether a button of this Input may still have a count after the render. */
  private outlasts(input: Dependency, render: Render): boolean {
    return keepsCounts(render) || !this.liesWithin(input, render) || this.buttons.get(input)?.hasUnseen === true;
  }

  /** The counts that new buttons have. */
  private freshValues(input: Dependency): Value[] {
    const values = this.componentsOf(input).flatMap(({ props, openProps }): (Primitive | Value)[] => {
      const given = props.get(input.property ?? "")?.value;
      if (given?.kind === "constant") return given.value ? [COUNT] : [given.value];
      return given || openProps ? [null, 0, COUNT] : [null];
    });
    const isOpen = values.length === 0 || this.buttons.get(input)?.hasUnseen;
    return [...new Set(isOpen ? [...values, null, 0] : values)].map((value) =>
      typeof value === "object" && value ? value : { ...constant(value), derived: true },
    );
  }

  private scenario(
    kind: Scenario["kind"],
    trigger: Dependency | undefined,
    value: Value,
    counted: (input: Dependency) => boolean,
  ): Scenario {
    const { inputs, states } = this.registration.callback;
    const argument = (dependency: Dependency): Value => {
      const isList = isPattern(dependency.id);
      const isFresh = kind === "phantom" && isClick(dependency) && !counted(dependency);
      if (!this.buttons.has(dependency) && !isFresh) return { kind: "argument", dependency, filled: isList };
      const possible = [...this.freshValues(dependency), ...(counted(dependency) ? [COUNT] : [])];
      if (isList) return { ...bag(possible, dependency === trigger ? [value] : []), derived: true };
      return dependency === trigger ? value : either(possible);
    };
    return {
      kind,
      trigger,
      triggerValue: value,
      arguments: new Map([...inputs, ...states].map((each) => [each, argument(each)])),
    };
  }
}
