import { type Dependency, isClick } from "../../model/callback.ts";
import { holdsKind } from "../../model/value-summary.ts";
import { matchIds } from "../../model/id-match.ts";
import { isPattern } from "../../model/id.ts";
import type { Component, Region } from "../../model/layout.ts";
import type { Write } from "../../queries/writes.ts";
import { type Screens, screensOf } from "../../queries/screens.ts";
import type { CallKind } from "../body/scenario.ts";
import { bag, constant, COUNT, either, NONE, type Primitive, UNKNOWN, type Value } from "../body/value.ts";
import { findComponents } from "../buttons/find.ts";
import { isSyntaxOnly } from "../buttons/syntax-only.ts";
import type { AppCallback } from "../candidates.ts";
import { orSkip, Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";

/**
 * What builds components anew: a callback's write, a change of page, unknown code that shows a region as a whole, or
 * unknown code altogether.
 */
type Render = Write | "page" | Region | "unknown";

function isWrite(render: Render): render is Write {
  return typeof render !== "string" && "writer" in render;
}

function rendersOf(screens: Screens, component: Component): Render[] {
  const renders: Render[] = screens.writesAround(component);
  if (screens.pagesOf(component.region).length > 0) renders.push("page");
  const loose = screens
    .lineageOf(component.region)
    .filter((each) => !screens.isPlaced(each) && screens.hostsOf(each).length === 0);
  return [...renders, ...loose.map((each) => (isSyntaxOnly(each) || each.source.kind === "output" ? each : "unknown"))];
}

/** Whether old components may come through the render, with their counts. */
function keepsCounts(render: Render): boolean {
  if (!isWrite(render)) return render !== "page";
  const { writer, output, keepsOld } = render;
  const read = [...writer.states, ...("inputs" in writer ? writer.inputs : [])];
  if (keepsOld || read.some(({ property }) => property === "children" || property === output.property)) return true;
  return writer.body?.results.some(({ value }) => holdsKind(value, "patch")) ?? true;
}

/** The kinds of call that Dash makes to one callback today. */
export class Calls {
  private readonly screens: Screens;
  private readonly components: Map<Dependency, readonly Component[]>;

  /** `buttons` has the Inputs that move. */
  constructor(
    private readonly code: Code,
    private readonly registration: AppCallback,
    private readonly buttons: ReadonlyMap<Dependency, readonly Component[]>,
  ) {
    this.screens = screensOf(registration.app);
    this.components = new Map(buttons);
  }

  click(trigger: Dependency): CallKind {
    return this.scenario("click", trigger, COUNT, () => true);
  }

  change(trigger: Dependency): CallKind {
    return this.scenario("other", trigger, UNKNOWN, () => true);
  }

  initial(): CallKind {
    const { outputs } = this.registration.callback;
    const renders = new Set(outputs.flatMap((output) => this.rendersAround(output)));
    return this.scenario("other", undefined, NONE, (input) =>
      [...renders].some((render) => this.outlasts(input, render)),
    );
  }

  /** The calls that come of inserting and removing the buttons. */
  phantoms(): CallKind[] {
    const { callback } = this.registration;
    const scenarios: CallKind[] = [];
    for (const input of this.buttons.keys()) {
      for (const render of this.rendersAround(input)) {
        if (isWrite(render) && render.writer === callback) continue;
        const counted = (each: Dependency): boolean => this.outlasts(each, render);
        // Dash holds back the call for an Input that comes or goes together with all the Outputs.
        if (callback.outputs.length > 0 && callback.outputs.every((output) => this.liesWithin(output, render)))
          continue;
        if (isPattern(input.id)) scenarios.push(this.scenario("phantom", undefined, NONE, counted));
        for (const value of [...this.freshValues(input), ...(keepsCounts(render) ? [COUNT] : [])])
          scenarios.push(this.scenario("phantom", input, value, counted));
        // Today such an Input may share one call with the buttons, and lose its place as the trigger to them.
        for (const other of callback.inputs.filter((each) => !this.buttons.has(each) && this.comesWith(each, render)))
          for (const value of isClick(other) && !counted(other) ? this.freshValues(other) : [UNKNOWN])
            scenarios.push(this.scenario("phantom", other, value, counted));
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
      renders.some((render) => isWrite(render) && render.writer === each),
    );
  }

  /** The other callbacks that have this property as an Input. */
  listenersOf({ id, property }: Dependency): AppCallback["callback"][] {
    const { app, callback } = this.registration;
    const hears = (input: Dependency): boolean =>
      (input.property === property || input.property === "modified_timestamp") && matchIds(input.id, id) !== "no";
    return app.callbacks.filter((other) => other !== callback && other.inputs.some(hears));
  }

  /** Empty when they are not all known. */
  private componentsOf(dependency: Dependency): readonly Component[] {
    let components = this.components.get(dependency);
    if (!components) {
      // A fixed id is on screen once at most, so doubt about others with it does not matter.
      const sure = isPattern(dependency.id) ? [] : this.screens.targetsOf(dependency);
      const found = sure.length > 0 ? sure : orSkip(() => findComponents(this.code, this.registration.app, dependency));
      this.components.set(dependency, (components = found instanceof Skip ? [] : found));
    }
    return components;
  }

  private rendersAround(dependency: Dependency): Render[] {
    const components = this.componentsOf(dependency);
    return components.length > 0
      ? [...new Set(components.flatMap((each) => rendersOf(this.screens, each)))]
      : ["unknown"];
  }

  /** Whether the render also inserts or sets this Input. */
  private comesWith(input: Dependency, render: Render): boolean {
    const isSet = ({ id, property }: Dependency): boolean =>
      property === input.property && matchIds(id, input.id) !== "no";
    return this.rendersAround(input).includes(render) || (isWrite(render) && render.writer.outputs.some(isSet));
  }

  private liesWithin(dependency: Dependency, render: Render): boolean {
    if (render === "unknown" || (isWrite(render) && isPattern(render.output.id))) return false;
    const components = this.componentsOf(dependency);
    return components.length > 0 && components.every((each) => rendersOf(this.screens, each).includes(render));
  }

  /** Whether a button of this Input may still have a count after the render. */
  private outlasts(input: Dependency, render: Render): boolean {
    return keepsCounts(render) || !this.liesWithin(input, render);
  }

  /** The counts that new buttons have. */
  private freshValues(input: Dependency): Value[] {
    const values = this.componentsOf(input).flatMap(({ props, openProps }): (Primitive | Value)[] => {
      const given = props.get(input.property ?? "")?.value;
      if (given?.kind === "constant") return given.value ? [COUNT] : [given.value];
      return given || openProps ? [null, 0, COUNT] : [null];
    });
    return [...new Set(values.length > 0 ? values : [null, 0])].map((value) =>
      typeof value === "object" && value ? value : { ...constant(value), derived: true },
    );
  }

  private scenario(
    kind: CallKind["kind"],
    trigger: Dependency | undefined,
    value: Value,
    counted: (input: Dependency) => boolean,
  ): CallKind {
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
