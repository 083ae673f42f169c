import { concatMap } from "../../../base/concat-map.ts";
import { addTo } from "../../../base/grouping.ts";
import { LIMITS } from "../../../base/limits.ts";
import { and, type Condition, NEVER } from "../../../conditions/condition.ts";
import type { Callback, LostCallback } from "../../../model/callback.ts";
import type { UnknownValue } from "../../../model/id.ts";
import type { Component, Page, RegionSource } from "../../../model/layout.ts";
import { type Handler, NO_RELAY, type Relay } from "../../../model/relay.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { FixedPoint } from "../../python/runs/fixed-point.ts";
import type { Instance, Item, PyModule, Value } from "../../python/values/value.ts";
import type { AppState } from "../api/app-state.ts";
import type { Moment } from "../api/process.ts";
import { behaviourOf } from "../run/behaviour/index.ts";
import { runBody, type Runnable } from "../run/bodies.ts";
import type { Mutable } from "./callbacks.ts";
import { layoutRegion } from "./layout-region.ts";
import { outputRegions } from "./output-regions.ts";
import type { RegionBuilder } from "./region-builder.ts";

export interface BodyBuilder extends Runnable {
  readonly model: Mutable<Callback> | Mutable<Handler>;
  /** Missing until it is set to be run. */
  regions?: readonly RegionBuilder[];
}

/** One app on its way from the evaluator's state to the app model. Libraries add to it. */
export class AppBuilder {
  readonly callbacks: Callback[] = [];
  readonly lostCallbacks: LostCallback[] = [];
  readonly errorHandlers: Callback[] = [];
  readonly pages: Page[] = [];
  private readonly layouts: { regions: readonly RegionBuilder[] }[] = [];
  readonly writers: BodyBuilder[] = [];
  private readonly copies = new Map<Span | undefined, BodyBuilder[]>();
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

  /** Gives what drops all that is added to its lists from now on. */
  mark(): () => void {
    const lists = [this.lostCallbacks, this.hiddenComponents, this.hiddenWiring];
    const lengths = lists.map(({ length }) => length);
    return () => lists.forEach((list, index) => list.splice(lengths[index] ?? 0));
  }

  get regions(): RegionBuilder[] {
    return concatMap([...this.layouts, ...this.writers], ({ regions = [] }) => regions);
  }

  /** The components of its regions, each with its Python object. */
  get objects(): Map<Component, Instance> {
    return new Map(concatMap(this.regions, (builder) => builder.objects));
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
    const mounted: { regions: readonly RegionBuilder[] } = { regions: [] };
    this.layouts.push(mounted);
    vm.singleton(FixedPoint).add(path, layout, () => {
      mounted.regions = [layoutRegion(vm, { source, label, span }, layout, extra)];
    });
  }

  /** Has a callback's or handler's function run, which sets its `body` and mounts what it returns. */
  addWriter(writer: BodyBuilder): void {
    const { vm } = this;
    const { model, plan } = writer;
    this.writers.push(writer);
    if (writer.regions) return;
    writer.regions = [];
    addTo(this.copies, plan.target.definition, writer);
    vm.singleton(FixedPoint).add(plan.path, plan.target.callee ?? null, () => {
      const copies = plan.target.definition ? (this.copies.get(plan.target.definition) ?? []) : [];
      if (copies.length > LIMITS.fullCopies && copies[0] !== writer) vm.mostInexactSteps = LIMITS.inexactCopySteps;
      const run = runBody(vm, plan);
      model.body = run.body && { ...run.body, behaviour: behaviourOf(vm, writer, run) };
      writer.regions = outputRegions(vm, model, writer.outputShape, run, plan.span);
    });
  }
}
