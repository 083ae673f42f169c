import { addTo } from "../../../../base/grouping.ts";
import { anyOf } from "../../../../conditions/condition.ts";
import type { Behaviour, Scenarios, WriteBack } from "../../../../model/behaviour.ts";
import { type Callback, type Dependency, isClick } from "../../../../model/callback.ts";
import { idKey, isPattern } from "../../../../model/id.ts";
import type { Handler } from "../../../../model/relay.ts";
import type { Interpreter } from "../../../python/interpreter.ts";
import { isolate } from "../../../python/runs/isolate.ts";
import type { Call } from "../../../../model/call.ts";
import { optionsOf } from "../../../python/values/choice.ts";
import type { Unknown } from "../../../python/values/unknown.ts";
import type { Option, Value } from "../../../python/values/value.ts";
import { type BodyRun, runBody, type Runnable } from "../bodies.ts";
import { distribute } from "../split-result.ts";
import { ingredientsOf } from "./trace.ts";
import { triggerTestsOf } from "./trigger-tests.ts";
import { writeBacksOf } from "./write-backs.ts";
import type { Trial, TrialResult } from "../../../../model/trial.ts";
import { type Span, spanKey } from "../../../../text/source.ts";
import { runTrial } from "../trial.ts";
import { parametersOf, argumentUsesOf, operandsOf, valueTestsOf } from "./argument-uses.ts";
import { discardedChangesOf, sharedChangesOf } from "./changes.ts";
import { idleScenario, exampleIds, tracedIds } from "./idle-call.ts";
import { swallowedStopsOf, patchReadsOf } from "./misuses.ts";
import { keepsFlag, hasOpaqueGuard, actsOnTrigger } from "./phantom.ts";
import { type Scenario, scenarioOnChange } from "./scenario.ts";
import { placesOf } from "./places.ts";

type Results = ReadonlyMap<Dependency, readonly Option[]>;

function resultsByOutput(vm: Interpreter, { model, outputShape }: Runnable, run: BodyRun): Results {
  const results = new Map<Dependency, Option[]>();
  for (const exit of run.exits) {
    distribute(vm, outputShape, model.outputs, exit, (output, { value, when }) => {
      for (const option of optionsOf(vm, value, when)) addTo(results, output, option);
    });
  }
  return results;
}

function comparedInputs({ trace, sources }: BodyRun, inputs: readonly Dependency[]): Dependency[] {
  const comparedWithout = (blanks: readonly Value[]): Set<Dependency | undefined> => {
    const comparisons = trace.comparisons.filter(({ sides }) => !sides.some((side) => blanks.includes(side)));
    return new Set([...ingredientsOf(comparisons.flatMap(({ sides }) => sides))].map((part) => sources.get(part)));
  };
  const [values, counts] = [comparedWithout([null]), comparedWithout([null, 0])];
  return inputs.filter((input) => (input.property === "n_clicks" ? counts : values).has(input));
}

/** Reads off a run on unknown arguments what the function does with its trigger and its arguments. */
export function behaviourOf(vm: Interpreter, runnable: Runnable, run: BodyRun): Behaviour {
  const { model, plan } = runnable;
  const inputs = model.kind === "handler" ? [] : model.inputs;
  const readsTrigger = [...run.invocation.context.keys()].some((name) => name.startsWith("triggered"));
  const isOutput = ({ id, property }: Dependency): boolean =>
    model.outputs.some((output) => output.property === property && idKey(output.id) === idKey(id));
  const results: Results = model.states.some(isOutput) ? resultsByOutput(vm, runnable, run) : new Map();
  const writeBacks = writeBacksOf(run, results, plan.path);
  const clicks =
    readsTrigger && !keepsFlag(run, results) ? inputs.filter((input) => isClick(input) && isPattern(input.id)) : [];
  return {
    readsTrigger,
    parameters: parametersOf(run),
    uses: argumentUsesOf(vm, run),
    operands: operandsOf(run),
    valueTests: valueTestsOf(run),
    discardedChanges: discardedChangesOf(vm, run),
    swallowedStops: swallowedStopsOf(run),
    patchReads: patchReadsOf(run),
    sharedChanges: sharedChangesOf(vm, run),
    sharedReads: vm.reads.values,
    triggerTests: triggerTestsOf(vm, run),
    writeBacks,
    comparedInputs: writeBacks.length > 0 ? comparedInputs(run, inputs) : [],
    plainClickInputs: clicks.filter((input) => !hasOpaqueGuard(run, input)),
  };
}

/** Runs functions again on chosen arguments. Each run is isolated, so that asking changes nothing. */
export class ScenarioRunner implements Scenarios {
  private readonly runnables = new Map<Callback | Handler, { readonly vm: Interpreter; readonly runnable: Runnable }>();

  add(vm: Interpreter, runnable: Runnable): void {
    this.runnables.set(runnable.model, { vm, runnable });
  }

  private run<Answer>(
    callback: Callback,
    scenarioIn: (vm: Interpreter) => Scenario,
    read: (vm: Interpreter, run: BodyRun, results: Results) => Answer,
  ): Answer | undefined {
    const known = this.runnables.get(callback);
    if (!known) return undefined;
    const { vm, runnable } = known;
    return isolate(vm, runnable.plan.path, () => {
      const run = runBody(vm, runnable.plan, scenarioIn(vm));
      return read(vm, run, resultsByOutput(vm, runnable, run));
    }).result;
  }

  outcomeOf(writer: Callback | Handler, trial: Trial): TrialResult | undefined {
    const known = this.runnables.get(writer);
    return known && writer.body && runTrial(known.vm, known.runnable.plan, writer.body.behaviour, trial);
  }

  writeBacks(callback: Callback, trigger: Dependency | undefined): readonly WriteBack[] {
    const behaviour = callback.body?.behaviour;
    if (!trigger || !behaviour?.readsTrigger) return behaviour?.writeBacks ?? [];
    return (
      this.run(
        callback,
        () => scenarioOnChange(trigger),
        (vm, run, results) => writeBacksOf(run, results, vm.path),
      ) ?? []
    );
  }

  placesReturned(callback: Callback, input: Dependency, value: string): Span[][] | undefined {
    const output = callback.outputs.find(({ property }) => property === "children");
    return this.run(
      callback,
      () => ({ ...scenarioOnChange(input), arguments: new Map([[input, value]]) }),
      (_, run, results) => placesOf(run, (output && results.get(output)) ?? []),
    );
  }

  actsWithoutClick(callback: Callback, call: Call): boolean {
    const input = call.triggers[0]?.dependency;
    if (!input || !callback.body?.behaviour.plainClickInputs.includes(input)) return false;
    // A real id settles the tests of its text, which an unknown one leaves open. An unknown one shows what it steers.
    const reached = this.run(
      callback,
      (vm) => idleScenario(vm, callback, call, exampleIds),
      (_, { body }) => new Set(body?.results.map(({ span }) => spanKey(span))),
    );
    const wildcards: Unknown[] = [];
    const acts = (vm: Interpreter, run: BodyRun, results: Results): boolean => {
      const taken = (run.body?.results ?? []).filter(({ span }) => reached?.has(spanKey(span)));
      return actsOnTrigger(vm, run, wildcards, anyOf(taken.map(({ when }) => when)), results);
    };
    return this.run(callback, (vm) => idleScenario(vm, callback, call, tracedIds(callback, wildcards)), acts) ?? false;
  }
}
