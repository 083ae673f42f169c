import type { Callback, Dependency } from "../../../model/callback.ts";
import { matchIds } from "../../../model/id-match.ts";
import { type Id, type Scalar, idKey, wildcardKeys } from "../../../model/id.ts";
import { pinnedId } from "../pinned-id.ts";

/** A property that a step reads or writes. Its id is pinned, and may be narrower than the dependency's. */
export interface Port {
  readonly id: Id;
  readonly property: string;
  readonly dependency: Dependency;
}

/** A callback, or what it does for one value of its MATCH keys: each input leads to each output. */
export interface Step {
  readonly callback: Callback;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
}

const ALL: Scalar = { kind: "wildcard", wildcard: "ALL" };

export function portsOf(dependencies: readonly Dependency[]): Port[] {
  return dependencies.flatMap((dependency) => {
    const { property, breaksCycle } = dependency;
    const id = pinnedId(dependency.id);
    return id && property && !breaksCycle ? { id, property, dependency } : [];
  });
}

function withValues(port: Port, valueOf: (key: string, value: Scalar) => Scalar): Port {
  if (port.id.kind !== "dict") return port;
  const entries = new Map([...port.id.entries].map(([key, value]) => [key, valueOf(key, value)]));
  return { ...port, id: { ...port.id, entries } };
}

/** The port with ALL for every wildcard: all that it can ever stand for. */
function widened(port: Port): Port {
  return withValues(port, (_, value) => (value.kind === "wildcard" ? ALL : value));
}

export function widenedStep({ callback, inputs, outputs }: Step): Step {
  return { callback, inputs: inputs.map(widened), outputs: outputs.map(widened) };
}

/** The keys by whose value an Output picks its Inputs. */
export function linkedKeys({ inputs }: Step): Set<string> {
  return new Set(inputs.flatMap(({ id }) => [...wildcardKeys(id, "MATCH"), ...wildcardKeys(id, "ALLSMALLER")]));
}

/** Whether the output is also an Input of its own callback, which Dash allows. */
export function feedsItself({ callback }: Step, { dependency }: Port): boolean {
  return callback.inputs.some(
    ({ id, property }) => property === dependency.property && matchIds(id, dependency.id) === "yes",
  );
}

function combinations(choices: readonly [string, readonly Scalar[]][]): Map<string, Scalar>[] {
  return choices.reduce(
    (all, [key, values]) => all.flatMap((chosen) => values.map((value) => new Map(chosen).set(key, value))),
    [new Map<string, Scalar>()],
  );
}

/** One step for each output and each value of its linked keys. `values` are in the order that ALLSMALLER goes by. */
export function specialise(step: Step, values: ReadonlyMap<string, readonly Scalar[]>): Step[] {
  const keys = linkedKeys(step);
  if (!step.outputs.some(({ id }) => id.kind === "dict" && [...keys].some((key) => id.entries.has(key))))
    return [widenedStep(step)];
  return step.outputs.flatMap((output) => {
    const entries = output.id.kind === "dict" ? [...output.id.entries].filter(([key]) => keys.has(key)) : [];
    const choices = entries.map(([key, value]): [string, readonly Scalar[]] => [
      key,
      value.kind === "wildcard" ? (values.get(key) ?? []) : [value],
    ]);
    return combinations(choices).map((chosen) => ({
      callback: step.callback,
      outputs: [widened(withValues(output, (key, value) => chosen.get(key) ?? value))],
      inputs: step.inputs.flatMap((input) => inputsFor(input, chosen, values)),
    }));
  });
}

function inputsFor(
  input: Port,
  chosen: ReadonlyMap<string, Scalar>,
  values: ReadonlyMap<string, readonly Scalar[]>,
): Port[] {
  const smaller = wildcardKeys(input.id, "ALLSMALLER").map((key): [string, readonly Scalar[]] => {
    const all = values.get(key) ?? [];
    const own = idKey(chosen.get(key) ?? ALL);
    const position = all.findIndex((value) => idKey(value) === own);
    return [key, all.slice(0, Math.max(0, position))];
  });
  return combinations(smaller).map((lower) =>
    withValues(input, (key, value) => {
      if (value.kind !== "wildcard" || value.wildcard === "ALL") return value;
      return lower.get(key) ?? chosen.get(key) ?? ALL;
    }),
  );
}
