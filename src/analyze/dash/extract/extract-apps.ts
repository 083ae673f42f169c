import { ALWAYS, canMeet, type Condition, implies } from "../../../conditions/condition.ts";
import type { Callback, LostCallback } from "../../../model/callback.ts";
import { wildcardKeys } from "../../../model/id.ts";
import { spanKey } from "../../../text/source.ts";
import { loadConditions } from "../../python/imports/modules.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { narrow } from "../../python/values/choice.ts";
import { escape } from "../../python/values/escape.ts";
import { Unknown } from "../../python/values/unknown.ts";
import type { AppState } from "../api/app-state.ts";
import { pageContainer, usesPages } from "../api/pages.ts";
import { dashOf } from "../api/process.ts";
import type { Registration } from "../api/registration.ts";
import { flagOf, within } from "../api/summarize.ts";
import { runBody } from "../run/bodies.ts";
import { Assembly, type Writer } from "./app-builder.ts";
import { callbackOf, type Placement } from "./callbacks.ts";
import { Finishers } from "./finishers.ts";
import { assemblePages } from "./pages.ts";

type CallbackWriter = Writer & { readonly model: Callback };

export function writerOf(registration: Registration, placement: Placement): CallbackWriter {
  const { target, path, span, signature } = registration;
  const { argumentShape, outputShape, takesProgress } = signature;
  const writesAll = outputShape.kind === "leaf" && wildcardKeys(outputShape.dependency.id, "ALL").length > 0;
  const plan = { target, path, span, argumentShape, leading: Number(takesProgress), writesAll };
  return { model: callbackOf(registration, placement), plan, outputShape };
}

export function addCallback(assembly: Assembly, writer: CallbackWriter): void {
  assembly.callbacks.push(writer.model);
  if (writer.plan.target.callee !== undefined) assembly.addWriter(writer);
  else if (
    writer.model.kind === "server" &&
    !writer.plan.target.discarded &&
    writer.model.outputs.some(({ property }) => property === "children")
  ) {
    assembly.hiddenComponents.push(
      new Unknown("has a function that was not followed", writer.model.span, { hides: true }),
    );
  }
}

function mountLayouts(assembly: Assembly, state: AppState): void {
  const { vm } = assembly;
  const { attributes } = state.instance;
  for (const name of ["layout", "validation_layout"]) {
    const settings = state.settings.filter((setting) => setting.name === name);
    const span = settings.at(-1)?.span ?? state.span;
    // Modules run as if each were always imported, so one that is not must not replace another's layout.
    const rivals = settings
      .slice(0, -1)
      .filter(
        (setting, index) =>
          !implies(assembly.whenOf(setting), assembly.whenOf(settings[index + 1] ?? setting)) &&
          setting.module !== settings[index + 1]?.module,
      );
    const layout = attributes.get(name) ?? state.instance.cls.lookUp(name) ?? null;
    const extra = name === "layout" ? state.extraLayout : [];
    if (layout !== null)
      assembly.mountLayout(
        name === "layout" ? { kind: "layout", isFunction: false } : { kind: "validation" },
        name.replace("_", " "),
        span,
        layout,
        state.built.path,
        extra,
      );
    else if (name === "layout" && usesPages(vm, state) !== false)
      assembly.mountLayout(
        { kind: "layout", isFunction: false },
        name,
        span,
        pageContainer(vm, span),
        state.built.path,
        extra,
      );
    else if (name === "layout")
      assembly.hiddenComponents.push(new Unknown("is not seen to get a layout", state.span, { hides: true }));
    for (const rival of rivals)
      assembly.hiddenComponents.push(new Unknown("is one of several layouts", rival.span, { hides: true }));
  }
  assembly.hiddenComponents.push(...dashOf(vm).lateLayouts);
  if (usesPages(vm, state) !== false) assemblePages(assembly);
}

function lossOf(registration: Registration, assembly: Assembly): Omit<LostCallback, "callback"> | undefined {
  const { phase } = registration;
  // Dash calls a layout function before it first serves the list of callbacks.
  if (phase) return phase.cause === "in-layout-function" ? undefined : { cause: phase.cause, place: phase.span };
  const run = assembly.state?.runs.find(
    (moment) => moment.order < registration.order && implies(assembly.whenOf(registration), assembly.whenOf(moment)),
  );
  return run && { cause: "after-run", place: run.span };
}

/** Turns what a process has done at start-up into apps, running their layout functions and callbacks. */
class Assembler {
  readonly assemblies: Assembly[];
  private readonly globals = new Map<Registration, CallbackWriter>();
  private readonly taken = new Map<Assembly, Set<Registration>>();

  constructor(private readonly vm: Interpreter) {
    const whenLoaded = loadConditions(vm);
    this.assemblies = dashOf(vm).apps.map((state) => new Assembly(vm, state, state.span, whenLoaded));
  }

  private rivalsOf(assembly: Assembly, given: Condition): boolean {
    return this.assemblies.some(
      (other) =>
        other !== assembly && other.state?.takesGlobalCallbacks && canMeet(given, other.whenOf(other.state.built)),
    );
  }

  /** Takes in the registrations that are new since the last call, and says whether there were any. */
  collect(assembly: Assembly, state: AppState): boolean {
    const { vm } = this;
    const taken = this.taken.get(assembly) ?? new Set();
    this.taken.set(assembly, taken);
    const given = assembly.whenOf(state.built);
    const globals = new Set(
      dashOf(vm).registrations.filter(({ via }) => state.takesGlobalCallbacks || via !== "global"),
    );
    const fresh = [...state.registrations, ...globals]
      .filter((registration) => !taken.has(registration))
      .sort((a, b) => a.order - b.order);
    const option = within(vm, state.built.path, () => narrow(vm, state.option("prevent_initial_callbacks") ?? false));
    const appWide = option === "initial_duplicate" ? option : within(vm, state.built.path, () => flagOf(vm, option));
    const hasRivals = this.rivalsOf(assembly, given);
    const places = new Set(
      [...assembly.callbacks, ...assembly.lostCallbacks.map((lost) => lost.callback)].map(({ span }) => spanKey(span)),
    );
    for (const registration of fresh) {
      taken.add(registration);
      const when = assembly.whenOf(registration);
      // Code that registers at start-up may well run again later, to no effect.
      if (!canMeet(when, given) || (registration.phase && places.has(spanKey(registration.span)))) continue;
      const isGlobal = globals.has(registration);
      const shared = isGlobal && hasRivals;
      const preventInitialCall = registration.via === "global" ? false : isGlobal ? "unknown" : appWide;
      const writer =
        (shared && this.globals.get(registration)) ||
        writerOf(registration, { when, given: shared ? ALWAYS : given, shared, preventInitialCall });
      if (shared) this.globals.set(registration, writer);
      const loss = lossOf(registration, assembly);
      if (!loss) addCallback(assembly, writer);
      else if (!places.has(spanKey(registration.span))) {
        assembly.lostCallbacks.push({ callback: writer.model, ...loss });
        if (writer.plan.target.callee !== undefined)
          escape(
            vm,
            runBody(vm, writer.plan).exits.map((exit) => exit.value),
          );
      }
      if (loss || !registration.phase) places.add(spanKey(registration.span));
    }
    return fresh.length > 0;
  }
}

const MAX_ROUNDS = 3;

/** Runs a function again when a later one changed what it read, such as a list that both share. */
export function refresh(assembly: Assembly): void {
  for (const writer of assembly.writers) {
    if (!writer.run?.isStale()) continue;
    const dash = dashOf(assembly.vm);
    // What the first run built is built again.
    for (const builder of writer.regions ?? [])
      for (const { object } of builder.components) if (object.birth.epoch > 0) dash.identified.delete(object);
    assembly.run(writer);
  }
}

export function assembleApps(vm: Interpreter): Assembly[] {
  const dash = dashOf(vm);
  vm.resume();
  for (const state of dash.apps)
    within(vm, state.built.path, () => {
      for (const start of state.onStart) start();
    });
  const assembler = new Assembler(vm);
  for (const assembly of assembler.assemblies) if (assembly.state) mountLayouts(assembly, assembly.state);
  for (const assembly of assembler.assemblies) {
    const { state } = assembly;
    for (let round = 0; state && round < MAX_ROUNDS && assembler.collect(assembly, state); round++);
    refresh(assembly);
    for (const finish of vm.singleton(Finishers).steps) finish(assembly);
    if (state && vm.escaped.has(state.instance))
      assembly.hiddenWiring.push(
        new Unknown("is handed to code that could not be followed", state.span, { hides: true }),
      );
  }
  return assembler.assemblies;
}
