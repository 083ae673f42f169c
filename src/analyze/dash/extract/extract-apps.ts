import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, canMeet, type Condition, implies } from "../../../conditions/condition.ts";
import type { Callback, LostCallback } from "../../../model/callback.ts";
import { wildcardKeys } from "../../../model/id.ts";
import { spanKey } from "../../../text/source.ts";
import { loadConditions } from "../../python/imports/modules.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { FixedPoint } from "../../python/runs/fixed-point.ts";
import { narrow } from "../../python/values/choice.ts";
import { escape } from "../../python/values/escape.ts";
import { Unknown } from "../../python/values/unknown.ts";
import type { AppState } from "../api/app-state.ts";
import { Hooks } from "../api/hooks.ts";
import { pageContainer, usesPages } from "../api/pages.ts";
import { dashOf } from "../api/process.ts";
import type { Registration } from "../api/registration.ts";
import { keepsInitialCall } from "../api/signature.ts";
import { flagOf, within } from "../api/summarize.ts";
import { runBody } from "../run/bodies.ts";
import { AppBuilder, type BodyBuilder } from "./app-builder.ts";
import { callbackOf, type Placement } from "./callbacks.ts";
import { addErrorHandler } from "./error-handlers.ts";
import { Finishers } from "./finishers.ts";
import { extractPages } from "./pages.ts";

type CallbackWriter = BodyBuilder & { readonly model: Callback };

export function writerOf(registration: Registration, placement: Placement): CallbackWriter {
  const { target, path, span, signature } = registration;
  const { argumentShape, outputShape, takesProgress } = signature;
  const writesAll = outputShape.kind === "leaf" && wildcardKeys(outputShape.dependency.id, "ALL").length > 0;
  const plan = { target, path, span, argumentShape, leading: Number(takesProgress), writesAll };
  return { model: callbackOf(registration, placement), plan, outputShape };
}

export function addCallback(appBuilder: AppBuilder, writer: CallbackWriter): void {
  appBuilder.callbacks.push(writer.model);
  if (writer.plan.target.callee !== undefined) appBuilder.addWriter(writer);
  else if (
    writer.model.kind === "server" &&
    !writer.plan.target.discarded &&
    writer.model.outputs.some(({ property }) => property === "children")
  ) {
    appBuilder.hiddenComponents.push(
      new Unknown("has a function that was not followed", writer.model.span, { mayHoldComponents: true }),
    );
  }
}

function mountLayouts(appBuilder: AppBuilder, state: AppState): void {
  const { vm } = appBuilder;
  const { attributes } = state.instance;
  for (const name of ["layout", "validation_layout"]) {
    const settings = state.settings.filter((setting) => setting.name === name);
    const span = settings.at(-1)?.span ?? state.span;
    // Modules run as if each were always imported, so one that is not must not replace another's layout.
    const conflicting = settings
      .slice(0, -1)
      .filter(
        (setting, index) =>
          !implies(appBuilder.whenOf(setting), appBuilder.whenOf(settings[index + 1] ?? setting)) &&
          setting.module !== settings[index + 1]?.module,
      );
    const layout = attributes.get(name) ?? state.instance.cls.lookUp(name) ?? null;
    const extra = name === "layout" ? state.extraLayout : [];
    if (layout !== null)
      appBuilder.mountLayout(
        name === "layout" ? { kind: "layout", isFunction: false } : { kind: "validation" },
        name.replace("_", " "),
        span,
        layout,
        state.built.path,
        extra,
      );
    else if (name === "layout" && usesPages(vm, state) !== false)
      appBuilder.mountLayout(
        { kind: "layout", isFunction: false },
        name,
        span,
        pageContainer(vm, span),
        state.built.path,
        extra,
      );
    else if (name === "layout")
      appBuilder.hiddenComponents.push(
        new Unknown("is not seen to get a layout", state.span, { mayHoldComponents: true }),
      );
    for (const setting of conflicting)
      appBuilder.hiddenComponents.push(
        new Unknown("is one of several layouts", setting.span, { mayHoldComponents: true }),
      );
  }
  appBuilder.hiddenComponents.push(...dashOf(vm).lateLayouts);
  if (usesPages(vm, state) !== false) extractPages(appBuilder);
  for (const handler of [state.option("on_error"), ...vm.singleton(Hooks).errorHandlers])
    addErrorHandler(appBuilder, handler, state.built.path);
}

function lossOf(registration: Registration, appBuilder: AppBuilder): Omit<LostCallback, "callback"> | undefined {
  const { phase } = registration;
  // A module that start-up imported under a name that is not known may be this one.
  if (phase && registration.module && appBuilder.vm.computedImports.some(({ varies }) => !varies)) return undefined;
  // Dash calls a layout function before it first serves the list of callbacks.
  if (phase) return phase.cause === "in-layout-function" ? undefined : { cause: phase.cause, place: phase.span };
  if (registration.isHook && dashOf(appBuilder.vm).apps.every(({ built }) => built.order < registration.order))
    return { cause: "after-app", place: appBuilder.span };
  const run = appBuilder.state?.runs.find(
    (moment) =>
      moment.order < registration.order && implies(appBuilder.whenOf(registration), appBuilder.whenOf(moment)),
  );
  return run && { cause: "after-run", place: run.span };
}

/** An app that has no layout, and that nothing runs or is handed. It never gets the request on which it would take callbacks. */
function isSpare(vm: Interpreter, state: AppState): boolean {
  const { instance, runs } = state;
  const layout = instance.attributes.get("layout") ?? instance.cls.lookUp("layout") ?? null;
  const mayGetOne = vm.escaped.has(instance) || dashOf(vm).lateLayouts.length > 0 || usesPages(vm, state) !== false;
  return layout === null && runs.length === 0 && !mayGetOne;
}

/** Turns what a process has done at start-up into apps, running their layout functions and callbacks. */
class Extractor {
  readonly appBuilders: AppBuilder[];
  private readonly globals = new Map<Registration, CallbackWriter>();
  private readonly taken = new Map<AppBuilder, Set<Registration>>();

  constructor(private readonly vm: Interpreter) {
    const whenLoaded = loadConditions(vm);
    const { apps } = dashOf(vm);
    const spare = apps.filter((state) => isSpare(vm, state));
    if (spare.length < apps.length) for (const state of spare) state.takesGlobalCallbacks = false;
    this.appBuilders = apps.map((state) => new AppBuilder(vm, state, state.span, whenLoaded));
  }

  private hasOtherApps(appBuilder: AppBuilder, given: Condition): boolean {
    return this.appBuilders.some(
      (other) =>
        other !== appBuilder && other.state?.takesGlobalCallbacks && canMeet(given, other.whenOf(other.state.built)),
    );
  }

  /** Takes in the registrations that are new since the last call, and says whether there were any. */
  collect(appBuilder: AppBuilder, state: AppState): boolean {
    const { vm } = this;
    const taken = this.taken.get(appBuilder) ?? new Set();
    this.taken.set(appBuilder, taken);
    const given = appBuilder.whenOf(state.built);
    const globals = new Set(
      dashOf(vm).registrations.filter(({ via }) => state.takesGlobalCallbacks || via !== "global"),
    );
    const fresh = [...state.registrations, ...globals]
      .filter((registration) => !taken.has(registration))
      .sort((a, b) => a.order - b.order);
    const option = within(vm, state.built.path, () => narrow(vm, state.option("prevent_initial_callbacks") ?? false));
    const appWide = keepsInitialCall(option)
      ? "initial_duplicate"
      : within(vm, state.built.path, () => flagOf(vm, option));
    const isShared = this.hasOtherApps(appBuilder, given);
    const places = new Set(
      [...appBuilder.callbacks, ...appBuilder.lostCallbacks.map((lost) => lost.callback)].map(({ span }) =>
        spanKey(span),
      ),
    );
    for (const registration of fresh) {
      taken.add(registration);
      const when = appBuilder.whenOf(registration);
      // Code that registers at start-up may well run again later, to no effect.
      if (!canMeet(when, given) || (registration.phase && places.has(spanKey(registration.span)))) continue;
      const isGlobal = globals.has(registration);
      const shared = isGlobal && isShared;
      const preventInitialCall = registration.via === "global" ? false : isGlobal ? "unknown" : appWide;
      const writer =
        (shared && this.globals.get(registration)) ||
        writerOf(registration, { when, given: shared ? ALWAYS : given, shared, preventInitialCall });
      if (shared) this.globals.set(registration, writer);
      const loss = lossOf(registration, appBuilder);
      if (!loss) addErrorHandler(appBuilder, registration.errorHandler, registration.path);
      if (!loss) addCallback(appBuilder, writer);
      else if (!places.has(spanKey(registration.span))) {
        appBuilder.lostCallbacks.push({ callback: writer.model, ...loss });
        const { plan } = writer;
        if (plan.target.callee !== undefined)
          vm.singleton(FixedPoint).add(plan.path, plan.target.callee, () =>
            escape(
              vm,
              runBody(vm, plan).exits.map(({ value }) => value),
            ),
          );
      }
      if (loss || !registration.phase) places.add(spanKey(registration.span));
    }
    return fresh.length > 0;
  }
}

export interface Extraction {
  readonly appBuilders: readonly AppBuilder[];
  /** Adds to them what hangs on the results of all runs. It can be called again when those have changed. */
  readonly finish: () => void;
}

export function extractApps(vm: Interpreter): Extraction {
  const dash = dashOf(vm);
  vm.resume();
  for (const state of dash.apps)
    within(vm, state.built.path, () => {
      for (const start of state.onStart) start();
    });
  const extractor = new Extractor(vm);
  for (const appBuilder of extractor.appBuilders) if (appBuilder.state) mountLayouts(appBuilder, appBuilder.state);
  const collectAll = (): boolean =>
    extractor.appBuilders.filter((appBuilder) => appBuilder.state && extractor.collect(appBuilder, appBuilder.state))
      .length > 0;
  const runs = vm.singleton(FixedPoint);
  collectAll();
  runs.settle();
  for (let round = 1; round < LIMITS.registrationRounds && collectAll(); round++) runs.settle();
  const finishes = extractor.appBuilders.flatMap((appBuilder) =>
    vm.singleton(Finishers).steps.map((add) => add(appBuilder)),
  );
  runs.settle();
  const { appBuilders } = extractor;
  const rewinds = appBuilders.map((appBuilder) => appBuilder.mark());
  function finish(): void {
    for (const step of [...rewinds, ...finishes]) step();
    for (const { state, hiddenWiring } of appBuilders) {
      if (state && vm.escaped.has(state.instance))
        hiddenWiring.push(
          new Unknown("is handed to code that could not be followed", state.span, { mayHoldComponents: true }),
        );
    }
  }
  return { appBuilders, finish };
}
