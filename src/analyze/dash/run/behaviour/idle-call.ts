import { cached } from "../../../../base/cached.ts";
import type { Call, Reading } from "../../../../model/call.ts";
import { type Callback, type Dependency, isCount, takesList } from "../../../../model/callback.ts";
import { idKey, type Scalar } from "../../../../model/id.ts";
import { optionsOf } from "../../../../model/value-summary.ts";
import type { Interpreter } from "../../../python/interpreter.ts";
import { makeDict } from "../../../python/values/dict.ts";
import { makeSequence } from "../../../python/values/sequence.ts";
import type { Unknown } from "../../../python/values/unknown.ts";
import type { Value } from "../../../python/values/value.ts";
import { fromContext, type IdValue, idValueOf, type Scenario } from "./scenario.ts";

/** One component on screen. `copy` tells apart those that one reading stands for. */
type Instance = readonly [reading: Reading, copy: number];

/** Gives the value under a wildcard key of a component's id. */
type Fill = (part: Scalar | undefined, copy: number) => Value;

/** Two of each that repeats, so that a test of how many fired counts as a guard. */
function instancesOf(readings: readonly Reading[]): Instance[] {
  const repeated = readings.filter(({ repeats }) => repeats);
  return [...readings.map((each): Instance => [each, 0]), ...repeated.map((each): Instance => [each, 1])];
}

/** An id that the source allows, with a small number for what it leaves open. */
export const exampleIds: Fill = (part, copy) => {
  if (part?.kind === "constant") return part.value;
  return part?.kind === "text"
    ? part.parts.map((each) => (typeof each === "string" ? each : copy + 1)).join("")
    : copy + 1;
};

/** An unknown for each distinct value, which is added to `unknowns`, so that it shows what hangs on the id. */
export function tracedIds({ span }: Callback, unknowns: Unknown[]): Fill {
  const unknownFor = cached(() => {
    const unknown = fromContext(span);
    unknowns.push(unknown);
    return unknown;
  });
  return (part, copy) => unknownFor(`${copy} ${part ? idKey(part) : ""}`);
}

/** The call as a scenario. A count that can be left from an earlier click is 1, and any other as it was built. */
export function idleScenario(vm: Interpreter, callback: Callback, call: Call, fill: Fill): Scenario {
  const idOf = ([{ dependency, id }, copy]: Instance): IdValue =>
    idValueOf(dependency, (key) => fill(id.kind === "dict" ? id.entries.get(key) : undefined, copy));
  const valueOf = (instance: Instance): Value | undefined => {
    const [{ dependency, value, wasUsed }, copy] = instance;
    if (dependency.property === "id") {
      const id = idOf(instance);
      return "whole" in id ? id.whole : makeDict(vm, id.entries);
    }
    const [first, other] = value ? optionsOf(value) : [];
    const built = first?.kind === "constant" ? first.value : undefined;
    if (!isCount(dependency.property)) return other || wasUsed !== "no" ? undefined : built;
    return wasUsed === "yes" && copy === 0 ? 1 : built === undefined ? 0 : built;
  };
  const argumentOf = (dependency: Dependency): Value | undefined => {
    const readings = call.readings.get(dependency);
    // Buttons that were not found have not been clicked either.
    const values = readings ? instancesOf(readings).map(valueOf) : [isCount(dependency.property) ? null : undefined];
    if (!values.every((each) => each !== undefined)) return undefined;
    return takesList(dependency) ? makeSequence(vm, "list", values) : values[0];
  };
  const known = [...callback.inputs, ...callback.states].flatMap((dependency) => {
    const argument = argumentOf(dependency);
    return argument === undefined ? [] : [[dependency, argument] as const];
  });
  return {
    triggers: instancesOf(call.triggers).map((instance) => {
      const [{ dependency }] = instance;
      const value = valueOf(instance);
      return { dependency, id: idOf(instance), value: value === undefined ? fromContext(dependency.span) : value };
    }),
    arguments: new Map(known),
  };
}
