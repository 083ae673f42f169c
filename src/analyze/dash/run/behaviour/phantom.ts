import { anyOf, canMeet, type Condition } from "../../../../conditions/condition.ts";
import type { Dependency } from "../../../../model/callback.ts";
import { idKey } from "../../../../model/id.ts";
import { packageOf } from "../../../python/imports/external.ts";
import { STANDARD_PACKAGES } from "../../../python/index/standard-packages.ts";
import type { Interpreter } from "../../../python/interpreter.ts";
import { Unknown } from "../../../python/values/unknown.ts";
import { isPrimitive, type Option, type Value } from "../../../python/values/value.ts";
import { isNoUpdate } from "../../api/updates.ts";
import type { BodyRun } from "../bodies.ts";
import { ingredientsOf } from "./trace.ts";

/** Through these, code reads the counts without its argument. */
const OTHER_WAYS = ["inputs", "inputs_list", "args_grouping"];
const LOGGING = /^(debug|info|warning|error|exception|trace|log)$/;

/** Whether the function checks the counts in some way that a run on made-up counts could not settle. */
export function hasOpaqueGuard({ sources, trace, invocation: { context } }: BodyRun, input: Dependency): boolean {
  if (trace.isCut || OTHER_WAYS.some((name) => context.has(name))) return true;
  const counts = [...sources].flatMap(([argument, { property }]) =>
    property === input.property || property?.endsWith("_timestamp") ? [argument] : [],
  );
  const readsCounts = (value: Value): boolean => {
    const ingredients = ingredientsOf([value]);
    const isEventValue = (part: Value): boolean =>
      part instanceof Unknown &&
      part.derivation?.operands[1] === "value" &&
      ingredientsOf([part]).has(context.get("triggered") ?? null);
    return counts.some((count) => ingredients.has(count)) || [...ingredients].some(isEventValue);
  };
  const isOpen = (value: Value): boolean =>
    [...ingredientsOf([value])].some((part) => sources.has(part) && !counts.includes(part));
  const isCompared = trace.comparisons.some(
    ({ sides: [a, b] }) => (readsCounts(a) && isOpen(b)) || (readsCounts(b) && isOpen(a)),
  );
  return isCompared || trace.uses.some(({ name, values }) => !LOGGING.test(name) && values.some(readsCounts));
}

/** Whether the function keeps a flag in a store, as one does that lets its first call pass. */
export function keepsFlag({ sources }: BodyRun, results: ReadonlyMap<Dependency, readonly Option[]>): boolean {
  const states = [...sources.values()].filter(({ role, property }) => role === "state" && property === "data");
  const isRead = ({ id, property }: Dependency): boolean =>
    property === "data" && states.some((state) => idKey(state.id) === idKey(id));
  return [...results].some(([output, options]) => isRead(output) && options.some(({ value }) => value === true));
}

function isExternal(target: Value | undefined): boolean {
  return (
    target instanceof Unknown && target.external !== undefined && !STANDARD_PACKAGES.has(packageOf(target.external))
  );
}

/** Whether the run, in which nothing was clicked, goes on to a result that hangs on `wildcards`, the parts of the trigger's id.
 * Only the paths within `taken` count. */
export function actsOnTrigger(
  vm: Interpreter,
  run: BodyRun,
  wildcards: readonly Unknown[],
  taken: Condition,
  results: ReadonlyMap<Dependency, readonly Option[]>,
): boolean {
  const { trace, sources, invocation } = run;
  const isTriggers = (values: readonly Value[]): boolean => {
    const ingredients = ingredientsOf(values);
    return wildcards.some((part) => ingredients.has(part));
  };
  const effects = trace.uses.filter(
    ({ name, values, target, path }) =>
      !LOGGING.test(name) && canMeet(path, taken) && isTriggers([...values, target ?? null]),
  );
  const isChanged = (value: Value): boolean =>
    trace.uses.some(({ target, name }) => name !== "get" && target !== undefined && ingredientsOf([target]).has(value));
  const written = [...results].flatMap(([output, options]) => options.map((option) => ({ ...option, output })));
  const updates = written.filter(
    ({ value, when }) => canMeet(when, taken) && !isNoUpdate(vm, value) && (!sources.has(value) || isChanged(value)),
  );
  const setProps = invocation.setProps.map(({ item }) => item).filter(({ when }) => canMeet(when, taken));
  if (isTriggers([...updates, ...setProps].map(({ value }) => value))) return true;
  if (
    updates.some(
      ({ value, output }) => value === true && /^(is_open|opened|visible|displayed)$/.test(output.property ?? ""),
    )
  )
    return true;
  const updated: Condition = anyOf(updates.filter(({ value }) => !isPrimitive(value)).map(({ when }) => when));
  const isOpen = (side: Value): boolean => [...ingredientsOf([side])].some((part) => part instanceof Unknown);
  // Handing the id to other code, to delete a row say, is acting even if the result is a fixed text.
  const answered =
    results.size === 0 ? anyOf(run.exits.map(({ when }) => when)) : anyOf(updates.map(({ when }) => when));
  if (effects.some(({ target, values, path }) => isExternal(target) && isTriggers(values) && canMeet(path, answered)))
    return true;
  // Telling the Inputs apart by a constant is not acting on which component fired.
  const steered = trace.comparisons.filter(({ sides }) => sides.every(isOpen) && isTriggers(sides));
  return [...effects, ...steered].some(({ path }) => canMeet(path, updated));
}
