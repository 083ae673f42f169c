import { LIMITS } from "../../../base/limits.ts";
import { NEVER, type Condition, isApproximate, barringExceptions, implies } from "../../../conditions/condition.ts";
import type { Behaviour } from "../../../model/behaviour.ts";
import { takesList } from "../../../model/callback.ts";
import type { Crash, Trial, Source, TrialResult } from "../../../model/trial.ts";
import type { ValueSummary } from "../../../model/value-summary.ts";
import type { Span } from "../../../text/source.ts";
import { builtinClass } from "../../python/builtins/index.ts";
import { raise } from "../../python/evaluate/exceptions.ts";
import { type Operation, failureOf, plainTypeOf } from "../../python/evaluate/failures.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { isolate } from "../../python/runs/isolate.ts";
import { narrow } from "../../python/values/choice.ts";
import { makeDict, liveEntries } from "../../python/values/dict.ts";
import { partsOf } from "../../python/values/parts.ts";
import { sequenceOf, anyElement, makeSequence } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import {
  type Value,
  unwrapped,
  Dict,
  isPrimitive,
  Sequence,
  Instance,
  type Primitive,
} from "../../python/values/value.ts";
import { scenarioOnChange } from "./behaviour/scenario.ts";
import { type BodyPlan, runBody } from "./bodies.ts";

/** The value as a function gets it, after a trip to the browser and back. */
function receivedValue(vm: Interpreter, summary: ValueSummary, site: Span): Value {
  const unknown = (): Unknown => new Unknown("comes from a callback argument", site, { varies: true });
  switch (summary.kind) {
    case "constant":
      return summary.value;
    case "list":
    case "tuple": {
      if (!summary.exact) return sequenceOf(vm, "list", [anyElement(unknown(), site)]);
      return makeSequence(
        vm,
        "list",
        summary.items.map((item) => receivedValue(vm, item, site)),
      );
    }
    case "dict":
      if (!summary.exact) return unknown();
      return makeDict(
        vm,
        [...summary.entries].map(([key, item]) => [key, receivedValue(vm, item, site)]),
      );
    case "component":
      return makeDict(
        vm,
        ["type", "namespace", "props"].map((key) => [key, unknown()]),
      );
    default:
      return unknown();
  }
}

type Blame = Omit<Crash, "isCertain">;

/** Raises what Python would, where the operand to blame comes from a value that the trial gives. */
class CrashFinder {
  private readonly blames = new Map<Value, Blame>();

  constructor(
    private readonly vm: Interpreter,
    private readonly trial: Trial,
    private readonly operands: Behaviour["operands"],
  ) {}

  private isGiven(source: Source): boolean {
    return source === "trigger" ? this.trial.trigger !== undefined : this.trial.values.has(source);
  }

  apply(given: Operation): void {
    const { vm } = this;
    const candidates = this.operands.get(given.site)?.filter(({ source }) => this.isGiven(source));
    // Past the budget, a guard may have gone unseen.
    if (!candidates?.length || vm.steps === Infinity || vm.path === NEVER) return;
    const operands = given.operands.map((operand) => narrow(vm, operand));
    const failure = failureOf(vm, { ...given, operands });
    const [blamed] =
      failure?.culprits.flatMap((index) => candidates.filter(({ position }) => position === index)) ?? [];
    if (!failure || !blamed) return;
    const [holder = null, key = null] = operands.map(unwrapped);
    const known = holder instanceof Dict ? liveEntries(vm, holder).map((entry) => entry.key) : [];
    const lookUp =
      failure.exception === "KeyError" && isPrimitive(key)
        ? { key: pythonText(key), known: known.filter(isPrimitive).map(pythonText), isGivenKey: blamed.position === 1 }
        : undefined;
    const culprit = operands[blamed.position];
    const holdsNone = given.kind === "call" && culprit instanceof Sequence && partsOf(culprit).includes(null);
    const type = holdsNone ? "None" : plainTypeOf(culprit);
    const exception = new Instance(builtinClass(vm, failure.exception), vm.creation());
    this.blames.set(exception, { span: given.site, exception: failure.exception, source: blamed.source, type, lookUp });
    raise(vm, exception, given.site);
  }

  /** Those that nothing has caught, of a call that began on `path`. */
  crashes(path: Condition): Crash[] {
    return this.vm.raised.flatMap(({ exception, when }) => {
      const blame = this.blames.get(exception);
      if (!blame || isApproximate(when) || barringExceptions(when) === NEVER) return [];
      return [{ ...blame, isCertain: holdsUsually(path, when) }];
    });
  }
}

export function runTrial(vm: Interpreter, plan: BodyPlan, { operands }: Behaviour, trial: Trial): TrialResult {
  return isolate(vm, plan.path, (): TrialResult => {
    vm.mostInexactSteps = LIMITS.inexactTrialSteps;
    const { trigger } = trial;
    const values = new Map([...trial.values].map(([source, value]) => [source, receivedValue(vm, value, plan.span)]));
    const value = trigger && !takesList(trigger) ? values.get(trigger) : undefined;
    const { triggers = trigger === null ? [] : undefined } = trigger ? scenarioOnChange(trigger, value) : {};
    const finder = new CrashFinder(vm, trial, operands);
    const watcher = { applying: (operation: Operation) => finder.apply(operation) };
    const { body, isOpaque } = runBody(vm, plan, { triggers, arguments: values, watcher });
    const isWhole = !isOpaque && vm.steps !== Infinity;
    return {
      crashes: isOpaque || body?.mismatch ? [] : finder.crashes(plan.path),
      result: isWhole ? body?.results.find(({ when }) => holdsUsually(plan.path, when)) : undefined,
    };
  }).result;
}

function holdsUsually(path: Condition, when: Condition): boolean {
  return implies(barringExceptions(path), barringExceptions(when));
}

function pythonText(key: Primitive): string {
  return key === null ? "None" : typeof key === "boolean" ? (key ? "True" : "False") : JSON.stringify(key);
}
