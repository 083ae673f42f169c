import { type Group, groupBy } from "../../base/grouping.ts";
import type { Answer, Reading } from "../../model/call.ts";
import { type Dependency, type Callback, takesList, isCount } from "../../model/callback.ts";
import { matchIds } from "../../model/id-match.ts";
import { idKey, isPattern } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import { optionsOf } from "../../model/value-summary.ts";
import { awaitedOutputsOf, hasInitialCall, listenersOf } from "../../queries/firing/listeners.ts";
import { type RenderCall, RenderCalls } from "../../queries/firing/render-calls.ts";
import { isWrite, type Render, rendersOf, writerOf } from "../../queries/firing/renders.ts";
import { screensOf } from "../../queries/screens.ts";
import type { CallKind } from "../body/scenario.ts";
import { bag, constant, COUNT, either, NONE, UNKNOWN, type Value } from "../body/value.ts";
import { findComponents } from "../buttons/find.ts";
import type { AppCallback } from "../candidates.ts";
import { orSkip, Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";

/** A call that a render of the buttons causes today. */
export interface PhantomFire {
  readonly render: Render;
  readonly scenario: CallKind;
  /** An Input that stays is its trigger, so it goes on, though without the buttons in `ctx.triggered`. */
  readonly goesOn: boolean;
}

const ANY_COUNT: readonly Value[] = [constant(null), constant(0), COUNT].map((each) => ({ ...each, derived: true }));

function countsOf(readings: readonly Pick<Reading, "value" | "wasUsed">[]): Value[] {
  const counts = readings.flatMap(({ value, wasUsed }): readonly Value[] => {
    const options = value ? optionsOf(value) : [];
    if (!value || options.some(({ kind }) => kind !== "constant")) return ANY_COUNT;
    const built = options.map((each) =>
      each.kind === "constant" && !each.value ? { ...constant(each.value), derived: true } : COUNT,
    );
    return wasUsed === "no" ? built : [...built, COUNT];
  });
  return groupBy(counts, (count) => (count.kind === "constant" ? count.value : count.kind)).map(([first]) => first);
}

/** The Input's id, with the values that all these components have in place of its wildcards. */
function narrowed(input: Dependency, readings: readonly Reading[]): Dependency {
  const { id } = input;
  if (id.kind !== "dict") return input;
  const entries = [...id.entries].map(([key, part]) => {
    const [first, ...others] = readings.map((each) => (each.id.kind === "dict" ? each.id.entries.get(key) : undefined));
    const isShared = first?.kind === "constant" && others.every((other) => other && idKey(other) === idKey(first));
    return [key, isShared ? first : part] as const;
  });
  return { ...input, id: { ...id, entries: new Map(entries) } };
}

/** The calls that Dash makes to one callback today, in the terms of the proofs about its body. */
export class Calls {
  private readonly model: RenderCalls;
  private readonly components: Map<Dependency, readonly Component[]>;

  /** `buttons` has the Inputs that move. */
  constructor(
    private readonly code: Code,
    private readonly registration: AppCallback,
    private readonly buttons: ReadonlyMap<Dependency, readonly Component[]>,
  ) {
    this.components = new Map(buttons);
    this.model = new RenderCalls(registration.app, registration.callback, (each) => this.componentsOf(each));
  }

  click(trigger: Dependency): CallKind {
    return this.scenario("click", trigger, COUNT, (input) => this.countsAtAnyTime(input));
  }

  change(trigger: Dependency): CallKind {
    return this.scenario("other", trigger, UNKNOWN, (input) => this.countsAtAnyTime(input));
  }

  initial(): CallKind {
    const { model } = this;
    const { outputs } = this.registration.callback;
    const isKnown = outputs.every((output) => this.componentsOf(output).length > 0);
    const renders = model.rendersAround(outputs);
    return this.scenario("other", undefined, NONE, (input) => {
      const components = this.buttons.get(input);
      if (!components || !isKnown) return this.countsAtAnyTime(input);
      const later = renders.flatMap((render) => components.map((each) => model.readings.of(render, input, each)));
      return countsOf([...this.asBuilt(input, "no"), ...later]);
    });
  }

  /** The calls that come of inserting and removing the buttons. */
  phantoms(): PhantomFire[] {
    return this.model.rendersAround([...this.buttons.keys()]).flatMap((render) => {
      const calls = this.model.on(render).filter((call) => this.involvesButtons(call));
      return groupBy(calls, ({ kind, input, component }) => this.groupKey(kind, input, component)).flatMap((alike) =>
        this.firesOf(alike),
      );
    });
  }

  /** The renders that bring a call today, and will bring none once the buttons are no Input. */
  endingRenders(): Render[] {
    const staying = this.registration.callback.inputs.filter((input) => !this.buttons.has(input));
    return this.model.rendersAround([...this.buttons.keys()]).filter((render) => {
      const calls = this.model.on(render);
      const goesOn = (call: RenderCall): boolean =>
        !this.buttons.has(call.input) || staying.some((input) => this.comesWith(input, [call]));
      return calls.length > 0 && !calls.some(goesOn);
    });
  }

  /**
   * A callback whose initial call hangs on this one, and so on its phantom fire. Dash drops that call when a fire from
   * the same render updates nothing, and keeps it when a fire takes the place of this callback's own initial call.
   */
  hangingOn(render: Render): Callback | undefined {
    const { app, callback } = this.registration;
    const isInserted = (dependency: Dependency): boolean =>
      screensOf(app)
        .targetsOf(dependency)
        .some((component) => rendersOf(app).builds(render, component));
    const isAwaited = ({ id, property = "" }: Dependency): boolean =>
      screensOf(app)
        .slots.writes.to(id, property)
        .some(({ writer, output }) => awaitedOutputsOf(writer).includes(output));
    const waiting = awaitedOutputsOf(callback).flatMap((output) => this.listenersOf(output));
    // A renderer that waits for the initial call cannot overtake it.
    const meetsInitialCall =
      hasInitialCall(callback) !== "no" &&
      this.model.readings.timingOf(render).onLoad !== "no" &&
      !waiting.some((each) => each === writerOf(app, render));
    return waiting.find(
      (other) =>
        other.inputs.every(isAwaited) &&
        !other.inputs.every(takesList) &&
        (other.inputs.some(isInserted) ||
          (hasInitialCall(other) !== "no" && (meetsInitialCall || other.outputs.some(isInserted)))),
    );
  }

  /** Whether an argument, written back to an Output, leaves all as it was. */
  isEcho(argument: Dependency, output: Dependency, render: Render | undefined): boolean {
    if (argument.property !== output.property || matchIds(argument.id, output.id) !== "yes") return false;
    // The callback that rendered the buttons is not run again for what it set off.
    const renderer = render && writerOf(this.registration.app, render);
    return this.listenersOf(output).every(
      (each) => each === renderer && each.inputs.every(({ property }) => property !== "modified_timestamp"),
    );
  }

  /** The other callbacks that have this property as an Input. */
  listenersOf(property: Dependency): Callback[] {
    const { app, callback } = this.registration;
    return listenersOf(app, property).flatMap((each) => (each.callback === callback ? [] : [each.callback]));
  }

  private groupKey(kind: RenderCall["kind"], input: Dependency, { region }: Component): string {
    const { app, callback } = this.registration;
    return `${kind} ${callback.inputs.indexOf(input)} ${app.regions.indexOf(region)}`;
  }

  private involvesButtons({ input, triggers, kind }: RenderCall): boolean {
    return (
      this.buttons.has(input) ||
      (kind === "insertion" && triggers.some(({ dependency }) => this.buttons.has(dependency)))
    );
  }

  /** `calls` differ only in which component of one Input comes first. */
  private firesOf(calls: Group<RenderCall>): PhantomFire[] {
    const [{ render, kind, input }] = calls;
    const counts = (dependency: Dependency): Value[] | undefined => {
      const isKnown = isCount(dependency.property) && calls.every(({ readings }) => readings.has(dependency));
      const values = isKnown ? countsOf(calls.flatMap(({ readings }) => readings.get(dependency) ?? [])) : [];
      return isKnown && (values.length > 0 || takesList(dependency)) ? values : undefined;
    };
    const fire = (trigger: Dependency | undefined, value: Value, goesOn: boolean, source = trigger): PhantomFire => ({
      render,
      goesOn,
      scenario: { ...this.scenario("phantom", source, value, counts), trigger },
    });
    if (kind === "removal") return [fire(undefined, NONE, false)];
    const firsts = calls.flatMap(({ triggers }) => triggers.slice(0, 1));
    const goesOn = !this.buttons.has(input);
    const own = (isCount(input.property) ? countsOf(firsts) : [UNKNOWN]).map((value) =>
      fire(narrowed(input, firsts), value, goesOn, input),
    );
    // Inputs that stay share one call with the buttons today, and will then bring calls of their own.
    const staying = goesOn ? [] : this.registration.callback.inputs.filter((other) => !this.buttons.has(other));
    const isRemoved = (other: Dependency): boolean =>
      takesList(other) && this.model.rendersAround([other]).includes(render);
    return [
      ...own,
      ...staying
        .filter((other) => this.comesWith(other, calls))
        .flatMap((other) => (counts(other) ?? [UNKNOWN]).map((value) => fire(other, value, false))),
      ...(staying.some(isRemoved) ? [fire(undefined, NONE, false)] : []),
    ];
  }

  /** Whether the render also inserts or sets this Input. */
  private comesWith(input: Dependency, calls: Group<RenderCall>): boolean {
    const [{ render }] = calls;
    const isSet = ({ id, property }: Dependency): boolean =>
      property === input.property && matchIds(id, input.id) !== "no";
    const writes = isWrite(render) ? [...screensOf(this.registration.app).slots.writes.of(render.writer).values()] : [];
    const isInsertedBeside = this.model
      .rendersAround([input])
      .some((other) => other !== render && writes.some((each) => each === other));
    const isInserted = calls.some(({ triggers }) => triggers.some(({ dependency }) => dependency === input));
    return isInserted || isInsertedBeside || writes.some(({ output }) => isSet(output));
  }

  /** Empty when they are not all known. */
  private componentsOf(dependency: Dependency): readonly Component[] {
    const { app } = this.registration;
    let components = this.components.get(dependency);
    if (!components) {
      // A fixed id is on screen once at most, so doubt about others with it does not matter.
      const sure = isPattern(dependency.id) ? [] : screensOf(app).targetsOf(dependency);
      const found = sure.length > 0 ? sure : orSkip(() => findComponents(this.code, app, dependency));
      this.components.set(dependency, (components = found instanceof Skip ? [] : found));
    }
    return components;
  }

  private asBuilt(input: Dependency, wasUsed: Answer): Pick<Reading, "value" | "wasUsed">[] {
    return this.componentsOf(input).map((each) => ({
      value: this.model.readings.builtValue(each, input.property ?? ""),
      wasUsed,
    }));
  }

  private countsAtAnyTime(input: Dependency): Value[] | undefined {
    return this.buttons.has(input) ? countsOf(this.asBuilt(input, "yes")) : undefined;
  }

  /** `counts` gives what the components of a dependency may hold, where that is known. */
  private scenario(
    kind: CallKind["kind"],
    trigger: Dependency | undefined,
    value: Value,
    counts: (dependency: Dependency) => Value[] | undefined,
  ): CallKind {
    const { inputs, states } = this.registration.callback;
    const argument = (dependency: Dependency): Value => {
      const isList = isPattern(dependency.id);
      const possible = counts(dependency);
      if (!possible) return { kind: "argument", dependency, filled: isList };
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
