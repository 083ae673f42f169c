import type { Behaviour, WriteBack } from "../../../../model/behaviour.ts";
import type { Dependency } from "../../../../model/callback.ts";
import { isPattern } from "../../../../model/id.ts";
import type { Interpreter } from "../../../python/interpreter.ts";
import { optionsOf } from "../../../python/values/choice.ts";
import type { Option, Value } from "../../../python/values/value.ts";
import { type BodyRun, runBody, type Runnable } from "../bodies.ts";
import { distribute } from "../split-result.ts";
import { actsOnTrigger, hasOpaqueGuard, IDLE_VALUES, keepsFlag } from "./phantom.ts";
import { ingredientsOf } from "./trace.ts";
import { triggerTestsOf } from "./trigger-tests.ts";
import { writeBacksOf } from "./write-backs.ts";

function resultsByOutput(vm: Interpreter, { model, outputShape }: Runnable, run: BodyRun): Map<Dependency, Option[]> {
  const results = new Map<Dependency, Option[]>();
  for (const exit of run.exits) {
    distribute(vm, outputShape, model.outputs, exit, (output, { value, when }) =>
      results.set(output, [...(results.get(output) ?? []), ...optionsOf(vm, value, when)]),
    );
  }
  return results;
}

function readsTrigger({ invocation: { context } }: BodyRun): boolean {
  return [...context.keys()].some((name) => name.startsWith("triggered"));
}

/** Answers questions about a function from its run on unknown arguments, or by running it again on chosen ones. */
export function behaviourOf(vm: Interpreter, writer: Runnable, run: BodyRun): Behaviour {
  const writeBacks = new Map<Dependency | undefined, WriteBack[]>();
  return {
    triggerTests: () => triggerTestsOf(vm, run),
    writeBacks(input) {
      const trigger = readsTrigger(run) ? input : undefined;
      let found = writeBacks.get(trigger);
      if (!found) {
        const own = trigger ? runBody(vm, writer.plan, { trigger, wildcards: [] }) : run;
        writeBacks.set(trigger, (found = writeBacksOf(own, resultsByOutput(vm, writer, own), writer.plan.path)));
      }
      return found;
    },
    comparesValueOf(input) {
      const isItsValue = (side: Value): boolean =>
        [...ingredientsOf([side])].some((part) => run.sources.get(part) === input);
      return run.trace.comparisons.some(
        ({ sides }) =>
          !sides.includes(null) && !(sides.includes(0) && input.property === "n_clicks") && sides.some(isItsValue),
      );
    },
    actsWithoutClick(trigger, clicks) {
      if (!isPattern(trigger.id) || !readsTrigger(run) || hasOpaqueGuard(run, trigger)) return false;
      if (keepsFlag(run, resultsByOutput(vm, writer, run))) return false;
      const scenario = { trigger, values: IDLE_VALUES[clicks], wildcards: [] };
      const idle = runBody(vm, writer.plan, scenario);
      return actsOnTrigger(vm, idle, scenario, resultsByOutput(vm, writer, idle));
    },
  };
}
