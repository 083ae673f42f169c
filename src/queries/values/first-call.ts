import { LIMITS } from "../../base/limits.ts";
import { barringExceptions, NEVER } from "../../conditions/condition.ts";
import { type App, areComponentsKnown } from "../../model/app.ts";
import { type Callback, type Dependency, takesList, dependenciesOf } from "../../model/callback.ts";
import { wildcardKeys } from "../../model/id.ts";
import type { Component, Region } from "../../model/layout.ts";
import type { Source, Trial } from "../../model/trial.ts";
import type { ValueSummary } from "../../model/value-summary.ts";
import { hasInitialCall, isRequired } from "../firing/listeners.ts";
import { changesOnMount, canChange } from "../firing/user-events.ts";
import { type Screens, screensOf } from "../screens.ts";
import { isScripted, type Writer } from "../writes.ts";
import { firstValue, writesTo, ANY } from "./layout-values.ts";

/** The values of one callback's Inputs and States while nobody has touched them. */
export class UntouchedValues {
  private readonly screens: Screens;

  constructor(
    private readonly app: App,
    private readonly callback: Callback,
    /** A component that is on screen when the call is made. */
    private readonly anchor: Component,
  ) {
    this.screens = screensOf(app);
  }

  /** Whether a page load alone shows the region: no user has had to do anything first. */
  private isShownOnLoad(region: Region): boolean {
    const isAddress = (input: Dependency): boolean =>
      this.screens.targetsOf(input).some(({ type }) => type === "Location");
    return this.screens.lineageOf(region).every(({ source }) => {
      if (source.kind !== "output") return source.kind === "layout" || source.kind === "page";
      const { writer } = source;
      return writer.kind !== "handler" && [...writer.inputs, ...writer.states].every(isAddress);
    });
  }

  /** Whether it runs only after the user has done something. */
  private waitsForUser(writer: Writer, seen = new Set<Writer>()): boolean {
    if (writer.kind === "handler" || seen.has(writer)) return true;
    if (hasInitialCall(writer) !== "no" || writer.unreadArguments.length > 0 || writer.rewritten) return false;
    seen.add(writer);
    const regions = new Set(
      writer.outputs.flatMap((output) => this.screens.targetsOf(output)).map(({ region }) => region),
    );
    return writer.inputs.every(({ property = "", ...input }) => {
      const components = this.screens.targetsOf(input);
      // An Input that appears while an Output is on screen fires the callback in any case.
      const isQuiet = (component: Component): boolean =>
        (component.region.source.kind === "layout" || (regions.size === 1 && regions.has(component.region))) &&
        changesOnMount(component, property) === "no" &&
        firstValue(component, property) !== undefined &&
        property !== "n_intervals" &&
        writesTo(this.app, component, property).every((write) => this.waitsForUser(write.writer, seen));
      return components.length > 0 && components.every(isQuiet);
    });
  }

  private isUntouched(component: Component, { role, property = "" }: Dependency, isInitial: boolean): boolean {
    const { app, callback, anchor } = this;
    if (!component.id || isScripted(app, component.id)) return false;
    const writers = writesTo(app, component, property).map(({ writer }) => writer);
    // A component may set several properties at once, as one that is clicked says where.
    if (!isInitial && component === anchor) return false;
    const isNew = component.region === anchor.region || this.isShownOnLoad(anchor.region);
    if (!isNew) return writers.length === 0 && canChange(component, property) === "no";
    // Dash holds a call back for the writers of its Inputs, and the user's event may start those too.
    if (!isInitial && role === "input" && writers.some((writer) => writer !== callback)) return false;
    return writers.every((writer) => (isInitial && writer === callback) || this.waitsForUser(writer));
  }

  /** `undefined` where it is not known. */
  of(dependency: Dependency, isInitial: boolean): ValueSummary | undefined {
    const components = this.screens
      .targetsOf(dependency)
      .filter((component) => this.screens.together(component, this.anchor) !== "never");
    const values = components.map((component) =>
      this.isUntouched(component, dependency, isInitial) ? firstValue(component, dependency.property ?? "") : undefined,
    );
    if (dependency.partialPattern !== false) return undefined;
    if (!takesList(dependency)) {
      const [first] = values;
      const isSame = (value: ValueSummary | undefined): boolean =>
        value === first || (value?.kind === "constant" && first?.kind === "constant" && value.value === first.value);
      return values.every(isSame) ? first : undefined;
    }
    const isFixed = (component: Component): boolean =>
      !component.repeats &&
      !this.screens.accumulates(component.region) &&
      this.screens.isMountedWhenever([component], [this.anchor]);
    const exact =
      areComponentsKnown(this.app) &&
      wildcardKeys(dependency.id, "ALLSMALLER").length === 0 &&
      components.length > 0 &&
      components.every(isFixed);
    return { kind: "list", items: exact ? values.map((value) => value ?? ANY) : [], exact };
  }

  all(isInitial: boolean): Map<Source, ValueSummary> {
    const values = new Map<Source, ValueSummary>();
    for (const dependency of [...this.callback.inputs, ...this.callback.states]) {
      const value = this.of(dependency, isInitial);
      if (value) values.set(dependency, value);
    }
    return values;
  }
}

/** Whether Dash finds all that the callback needs while the component is on screen. */
export function canRunBeside(app: App, callback: Callback, anchor: Component): boolean {
  const screens = screensOf(app);
  return (
    screens.isPlaced(anchor.region) &&
    barringExceptions(screens.whenMounted(anchor)) !== NEVER &&
    dependenciesOf(callback)
      .filter(isRequired)
      .every((dependency) => screens.isMountedWhenever(screens.targetsOf(dependency), [anchor]))
  );
}

/** The call that Dash makes when the callback's Outputs appear; `undefined` unless it is sure to be made. */
export function firstCallOf(app: App, callback: Callback): Trial | undefined {
  const flag = callback.keywords.get("prevent_initial_call")?.value;
  // A flag that is true but not `True` is reported as the cause.
  const isUnwanted = flag?.kind === "constant" && Boolean(flag.value) && flag.value !== "initial_duplicate";
  if (hasInitialCall(callback) !== "yes" || isUnwanted) return undefined;
  const screens = screensOf(app);
  const anchor = callback.outputs
    .flatMap((output) => screens.targetsOf(output).slice(0, LIMITS.componentPlaces))
    .slice(0, LIMITS.trialChoices)
    .find((component) => canRunBeside(app, callback, component));
  if (!anchor) return undefined;
  const inputs = callback.inputs.map((input) => ({ input, components: screens.targetsOf(input) }));
  const isWritten = ({ input, components }: (typeof inputs)[number]): boolean =>
    components.some((each) => writesTo(app, each, input.property ?? "").some(({ writer }) => writer !== callback));
  // The call is dropped if the writers of all its Inputs prevent their update, or if no Input is on screen.
  const isSure = inputs.some((each) => !isWritten(each) && screens.isMountedWhenever(each.components, [anchor]));
  if (!isSure) return undefined;
  const isQuiet = inputs.every(
    (each) =>
      !isWritten(each) &&
      each.components.every(
        (component) =>
          component.region === anchor.region &&
          changesOnMount(component, each.input.property ?? "") === "no" &&
          firstValue(component, each.input.property ?? "") !== undefined,
      ),
  );
  const isAllNew = callback.outputs.every((output) =>
    screens.targetsOf(output).every(({ region }) => region === anchor.region),
  );
  return {
    trigger: isQuiet && isAllNew ? null : undefined,
    values: new UntouchedValues(app, callback, anchor).all(true),
  };
}
