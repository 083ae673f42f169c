import { concatMap } from "../../../base/concat-map.ts";
import { and, type Condition, NEVER } from "../../../conditions/condition.ts";
import type { Callback, LostCallback } from "../../../model/callback.ts";
import type { UnknownValue } from "../../../model/id.ts";
import type { Page, RegionSource } from "../../../model/layout.ts";
import { type Handler, NO_RELAY, type Relay } from "../../../model/relay.ts";
import type { Span } from "../../../text/source.ts";
import { Arguments, unknownArguments } from "../../python/evaluate/arguments.ts";
import { call } from "../../python/evaluate/calls.ts";
import { type Interpreter, metered } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { Instance, type Item, PyClass, type PyModule, type Value } from "../../python/values/value.ts";
import type { AppState } from "../api/app-state.ts";
import { Hooks } from "../api/hooks.ts";
import { dashOf, type Moment } from "../api/process.ts";
import { typeNameOf, within } from "../api/summarize.ts";
import { behaviourOf } from "../run/behaviour/index.ts";
import { type BodyRun, runBody, type Runnable } from "../run/bodies.ts";
import type { Mutable } from "./callbacks.ts";
import { outputRegions } from "./output-regions.ts";
import type { PlacedComponent } from "./placed-component.ts";
import { RegionBuilder } from "./region-builder.ts";

export interface BodyBuilder extends Runnable {
  readonly model: Mutable<Callback> | Mutable<Handler>;
  run?: BodyRun;
  regions?: readonly RegionBuilder[];
}

function isCallable(value: Value): boolean {
  if (value instanceof Instance) return value.cls.lookUp("__call__") !== undefined && !value.payload;
  return (
    value instanceof PyClass ||
    typeNameOf(value) === "function" ||
    (value instanceof Unknown && value.wraps !== undefined)
  );
}

/** One app on its way from the evaluator's state to the app model. Libraries add to it. */
export class AppBuilder {
  readonly callbacks: Callback[] = [];
  readonly lostCallbacks: LostCallback[] = [];
  readonly pages: Page[] = [];
  readonly layouts: RegionBuilder[] = [];
  readonly writers: BodyBuilder[] = [];
  readonly hiddenComponents: UnknownValue[] = [];
  readonly hiddenWiring: UnknownValue[] = [];
  relay: Relay = NO_RELAY;

  constructor(
    readonly vm: Interpreter,
    /** Missing for wiring that no entry reaches. */
    readonly state: AppState | undefined,
    readonly span: Span,
    private readonly whenLoaded: (module: PyModule | undefined) => Condition,
  ) {}

  whenOf({ path, module }: Pick<Moment, "path" | "module">): Condition {
    const when = and(path, this.whenLoaded(module));
    return when === NEVER ? path : when;
  }

  get regions(): RegionBuilder[] {
    return [...this.layouts, ...this.writers.flatMap((writer) => writer.regions ?? [])];
  }

  /** What is mounted so far. */
  get components(): PlacedComponent[] {
    return concatMap(this.regions, (builder) => builder.components);
  }

  /** Adds a layout or a page as a region. Where it is a function, that is called. */
  mountLayout(
    source: RegionSource,
    label: string,
    span: Span,
    layout: Value,
    path: Condition,
    extra: readonly Item[] = [],
  ): void {
    const { vm } = this;
    const dash = dashOf(vm);
    const options = optionsOf(vm, layout, path);
    const isFunction = options.some(({ value }) => isCallable(value));
    const builder = new RegionBuilder(vm, source.kind === "layout" ? { ...source, isFunction } : source, label, span);
    for (const { when, value } of options) {
      const isPage = source.kind === "page";
      dash.phase = { cause: isPage ? "in-page-layout" : "in-layout-function", span };
      const own = isCallable(value)
        ? vm.later(when, () => call(vm, value, isPage ? unknownArguments(span, "data") : new Arguments(span)))
        : value;
      const tree =
        source.kind === "layout" ? within(vm, when, () => vm.singleton(Hooks).wrapLayout(vm, own, span)) : own;
      dash.phase = undefined;
      builder.add({ value: tree, when, repeats: false });
      // A whole layout is components, wherever it comes from.
      for (const whole of optionsOf(vm, tree, when)) {
        const unknown = whole.value;
        if (
          unknown instanceof Unknown &&
          !unknown.type &&
          !builder.top.unreadParts.some((unreadPart) => unreadPart.found === unknown)
        )
          builder.unreadParts.push({ unknown, parent: undefined, when: whole.when });
      }
    }
    for (const item of extra) builder.add(item);
    this.layouts.push(builder.finish());
  }

  /** Runs a callback's or handler's function, sets its `body`, and mounts what it returns. */
  addWriter(writer: BodyBuilder): void {
    this.writers.push(writer);
    if (!writer.run) this.run(writer);
  }

  run(writer: BodyBuilder): void {
    const { model, plan } = writer;
    const run = (writer.run = runBody(this.vm, plan));
    model.body = run.body && { ...run.body, behaviour: behaviourOf(this.vm, writer, run) };
    writer.regions = metered(() => outputRegions(this.vm, model, writer.outputShape, run, plan.span));
  }
}
