import { ALWAYS, canMeet, not } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import { allYes, type Answer, type Call, type Reading, yesIf } from "../../model/call.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Id } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import { valuesByOutput } from "../../model/results.ts";
import { holdsKind, NONE, type ValueSummary } from "../../model/value-summary.ts";
import { type Screens, screensOf } from "../screens.ts";
import type { Write, Writer } from "../writes.ts";
import { inputsOf, listenersOf } from "./listeners.ts";
import { isWrite, type Render, type Renders, rendersOf } from "./renders.ts";
import { type Timing, timingWithout } from "./starts.ts";
import { isAction } from "./user-events.ts";

/** The components that a dependency names; none when they are not known. */
export type ComponentsOf = (dependency: Dependency) => readonly Component[];

function summaryOf(id: Id): ValueSummary | undefined {
  if (id.kind !== "dict") return id.kind === "invalid" ? undefined : id;
  const entries = [...id.entries].flatMap(([key, part]) => (part.kind === "invalid" ? [] : [[key, part] as const]));
  return { kind: "dict", entries: new Map(entries), exact: !id.open && entries.length === id.entries.size };
}

/** What the Inputs and States of one callback hold just after a render. */
export class Readings {
  private readonly screens: Screens;
  private readonly renders: Renders;
  private readonly timings = new Map<Render, Timing>();
  private readonly kept = new Map<Write, Answer>();
  private holders: ReadonlySet<Component> | undefined;
  private consequences: ReadonlySet<Writer> | undefined;

  constructor(
    private readonly app: App,
    private readonly callback: Callback,
    private readonly componentsOf: ComponentsOf,
  ) {
    this.screens = screensOf(app);
    this.renders = rendersOf(app);
  }

  timingOf(render: Render): Timing {
    let timing = this.timings.get(render);
    if (!timing) this.timings.set(render, (timing = timingWithout(this.app, render, this.callback)));
    return timing;
  }

  /** Whether old components come through the render, with their counts. */
  keepsOld(render: Render): Answer {
    if (!isWrite(render)) return render === "page" ? "no" : "unknown";
    let answer = this.kept.get(render);
    if (!answer) this.kept.set(render, (answer = render.keepsOld ? "yes" : this.mayKeepOld(render) ? "unknown" : "no"));
    return answer;
  }

  /** With `isInsertion`, `first` is the first component that the render brings. Without, the render took it away. */
  after(render: Render, first: Component, isInsertion: boolean): Call["readings"] {
    const { screens, renders, callback } = this;
    const isShown = (component: Component): boolean => {
      if (renders.holds(render, component) !== "yes") return screens.together(component, first) !== "never";
      if (!isInsertion) return false;
      if (this.keepsOld(render) !== "no") return true;
      return component.region === first.region && canMeet(component.when, first.when);
    };
    return new Map(
      [...callback.inputs, ...callback.states].flatMap((dependency) => {
        const components = this.componentsOf(dependency);
        const readings = components.filter(isShown).map((component) => this.of(render, dependency, component));
        return components.length > 0 ? [[dependency, readings] as const] : [];
      }),
    );
  }

  of(render: Render, dependency: Dependency, component: Component): Reading {
    const { property = "" } = dependency;
    const id = component.id ?? dependency.id;
    const isOld = this.isOld(render, component);
    const repeats = component.repeats || this.screens.accumulates(component.region);
    if (property === "id") return { dependency, id, repeats, value: summaryOf(id), wasUsed: "no" };
    if (!isAction(property))
      return {
        dependency,
        id,
        repeats,
        value: isOld === "no" ? this.builtValue(component, property) : undefined,
        wasUsed: "no",
      };
    const wasUsed = allYes([
      isOld,
      this.timingOf(render).later,
      yesIf(isOld !== "no" && this.outlivesClick(component)),
    ]);
    return { dependency, id, repeats, value: this.builtValue(component, property), wasUsed };
  }

  /** Whether the component can be one that was there before the render. */
  private isOld(render: Render, component: Component): Answer {
    const { renders } = this;
    // The Outputs of one answer are set together.
    const writes = isWrite(render) ? [...this.screens.slots.writes.of(render.writer).values()] : [];
    const around = [render, ...writes.filter(({ skips }) => !skips)].find(
      (each) => renders.holds(each, component) === "yes",
    );
    if (around) return this.keepsOld(around);
    return yesIf([render, ...writes].every((each) => renders.holds(each, component) === "no"));
  }

  /** What a new component has, unless something else may have set it. */
  builtValue({ id, props, openProps }: Component, property: string): ValueSummary | undefined {
    const isWritten = id && this.screens.slots.writes.to(id, property).length > 0;
    const mayBeRestored = props.has("persistence") || props.has("storage_type");
    if (isWritten || openProps || (mayBeRestored && !isAction(property))) return undefined;
    const given = props.get(property);
    if (!given) return NONE;
    return given.when === ALWAYS
      ? given.value
      : {
          kind: "choice",
          options: [
            { when: given.when, summary: given.value },
            { when: not(given.when), summary: NONE },
          ],
        };
  }

  private mayKeepOld({ writer, output }: Write): boolean {
    if (!writer.body) return true;
    const values = valuesByOutput(writer).get(output) ?? [];
    if (values.some(({ value }) => value && holdsKind(value, "patch"))) return true;
    if (values.some(({ value }) => !value) && writer.body.results.some(({ value }) => holdsKind(value, "patch")))
      return true;
    const readsOf = (reader: Writer): Dependency[] => [...inputsOf(reader), ...reader.states];
    const isContent = (read: Dependency): boolean =>
      (read.property === "children" || read.property === output.property) && this.mayHoldInputs(read);
    const isSavedContent = ({ id, property }: Dependency): boolean =>
      property === "data" &&
      this.screens.slots.writes.to(id, property).some((each) => readsOf(each.writer).some(isContent));
    return readsOf(writer).some((read) => isContent(read) || isSavedContent(read));
  }

  private mayHoldInputs(dependency: Dependency): boolean {
    const inputs = this.callback.inputs.flatMap(this.componentsOf);
    const holders = (this.holders ??= new Set(inputs.flatMap((component) => this.renders.holdersOf(component))));
    const components = this.screens.targetsOf(dependency);
    return (
      components.length === 0 ||
      components.some((component) => holders.has(component)) ||
      inputs.some(({ region }) => !this.screens.isPlaced(region))
    );
  }

  /** False when what a click sets off may build the component anew, or leave the page. */
  private outlivesClick(component: Component): boolean {
    const consequences = (this.consequences ??= this.downstreamOf(this.callback));
    const leaves = [...consequences].some(({ outputs }) =>
      outputs.some(({ property }) => property === "href" || property === "pathname"),
    );
    return !leaves && !this.renders.around(component).some((each) => isWrite(each) && consequences.has(each.writer));
  }

  private downstreamOf(start: Writer): Set<Writer> {
    const writers = new Set([start]);
    for (const writer of writers)
      for (const output of this.screens.slots.writes.of(writer).keys())
        for (const { callback } of listenersOf(this.app, output)) writers.add(callback);
    return writers;
  }
}
