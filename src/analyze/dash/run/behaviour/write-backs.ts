import { anyOf, type Condition, implies } from "../../../../conditions/condition.ts";
import type { WriteBack } from "../../../../model/behaviour.ts";
import type { Dependency } from "../../../../model/callback.ts";
import { idKey } from "../../../../model/id.ts";
import { Unknown } from "../../../python/values/unknown.ts";
import { Dict, type Option, Sequence, type Value } from "../../../python/values/value.ts";
import type { BodyRun } from "../bodies.ts";
import { PatchValue } from "../../api/updates.ts";
import { ingredientsOf, type Use } from "./trace.ts";

const ADDING = new Set(["=", "append", "extend", "insert", "update"]);
const CHANGING = new Set([...ADDING, "del", "pop", "remove", "clear", "setdefault", "sort", "reverse", "add"]);

/** Whether the value is the argument, or a part or copy of it. */
function isReachedFrom(value: Value | undefined, argument: Value): boolean {
  return value === argument || (value instanceof Unknown && isReachedFrom(value.derivation?.operands[0], argument));
}

/** The values that are put beside the old ones; `undefined` when the result is more than the old value with additions. */
function additionsIn(result: Value, argument: Value): Value[] | undefined {
  if (result === argument) return [];
  if (result instanceof Dict && result.rest === argument)
    return result.entries.size > 0 ? [...result.entries.values()].map((entry) => entry.key) : undefined;
  if (!(result instanceof Sequence)) return undefined;
  const isOld = (value: Value): boolean =>
    value instanceof Unknown && value.derivation?.operation === "element" && value.derivation.operands[0] === argument;
  const added = result.items.filter((item) => !isOld(item.value));
  return added.length > 0 && added.length === result.items.length - 1 ? added.map((item) => item.value) : undefined;
}

function onlyAdds(run: BodyRun, argument: Value, results: readonly Value[], others: readonly Value[]): boolean {
  const additions = results.map((result) => additionsIn(result, argument));
  const isAddition = ({ target, name }: Use): boolean => target === argument && ADDING.has(name);
  if (additions.includes(undefined) || run.trace.isCut) return false;
  const compared = run.trace.comparisons.filter(({ sides }) => !sides.includes(null)).flatMap(({ sides }) => sides);
  const used = run.trace.uses.flatMap((use) => (isAddition(use) ? use.values : [use.target ?? null, ...use.values]));
  const isRead =
    argument instanceof Unknown &&
    argument
      .allDerived()
      .some(
        (part) =>
          part instanceof Unknown &&
          !ADDING.has(part.derivation?.name ?? "") &&
          part.derivation?.operation === "operator",
      );
  return (
    !isRead &&
    !ingredientsOf([...additions.flatMap((values) => values ?? []), ...compared, ...used, ...others]).has(argument)
  );
}

function keysSet({ trace }: BodyRun, argument: Value, results: readonly Value[]): string[] | undefined {
  const keys = [
    ...results.flatMap((result) => (result instanceof Sequence ? [null] : (additionsIn(result, argument) ?? [null]))),
    ...trace.uses
      .filter(({ target }) => target === argument)
      .map(({ name, values }) => (name === "=" ? values[0] : null)),
  ];
  return keys.every((key) => typeof key === "string") ? [...new Set(keys)].sort() : undefined;
}

export function writeBacksOf(
  run: BodyRun,
  results: ReadonlyMap<Dependency, readonly Option[]>,
  path: Condition,
): WriteBack[] {
  return [...run.sources].flatMap(([argument, state]) => {
    if (state.role !== "state") return [];
    const [output, options = []] =
      [...results].find(([{ id, property }]) => property === state.property && idKey(id) === idKey(state.id)) ?? [];
    const returned = options.filter(
      ({ value }) => !(value instanceof PatchValue) && ingredientsOf([value]).has(argument),
    );
    const built = returned.map(({ value }) => value);
    if (!output || built.length === 0) return [];
    const always = implies(path, anyOf(returned.map(({ when }) => when)));
    const changes =
      built.some((value) => value !== argument) ||
      run.trace.uses.some(({ target, name }) => CHANGING.has(name) && isReachedFrom(target, argument));
    const others = [...results].flatMap(([other, written]) =>
      other === output ? [] : written.map(({ value }) => value),
    );
    const adds = changes && onlyAdds(run, argument, built, others);
    return [{ state, output, changes, always, onlyAdds: adds, keys: adds ? keysSet(run, argument, built) : undefined }];
  });
}
