import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, anyOf, type Condition, isApproximate, NEVER, not, or } from "../../../conditions/condition.ts";
import type { Interpreter } from "../interpreter.ts";
import { escape } from "./escape.ts";
import { flattened } from "./flatten.ts";
import { Unknown } from "./unknown.ts";
import { Choice, isScalar, type Option, type Value } from "./value.ts";

function widened(vm: Interpreter, values: readonly Value[]): Unknown {
  const holdsCode = escape(vm, values).length > 0;
  return new Unknown("has too many possible values", vm.frame.statement, {
    mayHoldComponents: holdsCode || values.some((value) => value instanceof Unknown && value.mayHoldComponents),
    varies: values.some((value) => value instanceof Unknown && value.varies),
    derivation: {
      operation: "operator",
      name: "choice",
      operands: values.filter(isScalar).slice(0, LIMITS.scalarOptions),
    },
  });
}

/** The options, with one unknown in place of their strings and numbers if those are more than `most`. */
function withFewScalars(vm: Interpreter, options: Option[], most: number): Option[] {
  const scalars = options.filter((option) => isScalar(option.value));
  if (scalars.length <= most) return options;
  const when = scalars.length === options.length ? ALWAYS : anyOf(scalars.map((option) => option.when));
  const values = scalars.map((option) => option.value);
  return [...options.filter((option) => !isScalar(option.value)), { when, value: widened(vm, values) }];
}

/** As `optionsOf`, but the conditions need not include `within`. */
function possibleOptions(vm: Interpreter, choice: Choice, within: Condition): readonly Option[] {
  const options = flattened(choice, within);
  if (!options) return [{ when: ALWAYS, value: widened(vm, [choice]) }];
  vm.steps += options.length;
  vm.inexactSteps += options.length - 1;
  // Under a condition that proves nothing, and in a run that has taken long, telling many strings and numbers apart is wasted.
  const most = isApproximate(within) || vm.isOverBudget ? LIMITS.fewScalarOptions : LIMITS.scalarOptions;
  return options.length > most ? withFewScalars(vm, options, most) : options;
}

/** The values that are possible under `within`, each once, with conditions that include it. None is a choice. */
export function optionsOf(vm: Interpreter, value: Value, within: Condition = vm.path): readonly Option[] {
  if (!(value instanceof Choice)) return [{ when: within, value }];
  const options = possibleOptions(vm, value, within);
  if (within === ALWAYS) return options;
  return options.map(({ when, value }) => ({ when: and(within, when), value })).filter(({ when }) => when !== NEVER);
}

/** The value as it is on the present path: no choice when only one option is left. */
export function narrow(vm: Interpreter, value: Value): Value {
  if (!(value instanceof Choice)) return value;
  if (value.narrowedFor === vm.path) vm.steps += value.narrowed instanceof Choice ? value.narrowed.options.length : 1;
  else {
    const options = possibleOptions(vm, value, vm.path);
    const only = options[0];
    let narrowed: Value = only ? only.value : new Unknown("is not set on this path", vm.frame.statement);
    if (options.length > 1) {
      narrowed = new Choice(options);
      narrowed.narrowedFor = vm.path;
      narrowed.narrowed = narrowed;
    }
    value.narrowedFor = vm.path;
    value.narrowed = narrowed;
  }
  return value.narrowed;
}

/** Joins options that exclude each other. */
export function choose(vm: Interpreter, options: readonly Option[]): Value {
  const first = options[0];
  if (!first) return null;
  for (const { value } of options) if (value !== first.value) return narrow(vm, new Choice(options));
  return first.value;
}

/** How many strings, numbers and harmless unknowns the value is a choice of; `NaN` when it may be anything else. */
function plainSize(value: Value): number {
  if (!(value instanceof Choice))
    return isScalar(value) && !(value instanceof Unknown && (value.mayHoldComponents || value.added)) ? 1 : NaN;
  return (value.plainSize ??= value.options.reduce(
    (sum, option) => sum + plainSize(option.value),
    value.fallback === undefined ? 0 : plainSize(value.fallback),
  ));
}

/** `value` where `when` holds, and `old` elsewhere. */
export function override(when: Condition, value: Value, old: Value | undefined): Value {
  if (old === undefined || old === value || when === ALWAYS) return value;
  // A total that is updated under many conditions would otherwise grow without end.
  const isTangled = old instanceof Choice && plainSize(old) > 2 * LIMITS.scalarOptions;
  return new Choice(
    [{ when, value }],
    isTangled ? new Unknown("has too many possible values", undefined, { varies: true }) : old,
  );
}

/** Runs `action` on each option, on that option's path, and joins the results. */
export function forEachOption(vm: Interpreter, value: Value, action: (option: Value) => Value): Value {
  if (!(value instanceof Choice)) return action(value);
  const options = optionsOf(vm, value);
  if (options.length === 0) return action(narrow(vm, value));
  const before = vm.path;
  const results: Option[] = [];
  let stopped = NEVER;
  for (const option of options) {
    vm.path = option.when;
    const result = action(option.value);
    if (vm.path !== NEVER) results.push({ when: vm.path, value: result });
    if (vm.path !== option.when) stopped = or(stopped, and(option.when, not(vm.path)));
  }
  vm.path = results.length === 0 ? NEVER : and(before, not(stopped));
  return choose(vm, results);
}

/** Runs a pure operation on each combination of options. With too many, the choices become unknowns first. */
export function forEachCombination(
  vm: Interpreter,
  values: readonly Value[],
  action: (values: readonly Value[]) => Value,
): Value {
  return values.some(isChoice) ? combineChoices(vm, values, action) : action(values);
}

function isChoice(value: Value): boolean {
  return value instanceof Choice;
}

function combineChoices(vm: Interpreter, values: readonly Value[], action: (values: readonly Value[]) => Value): Value {
  const narrowed = values.map((value) => narrow(vm, value));
  const counts = narrowed.map((value) => (value instanceof Choice ? value.options.length : 1));
  const total = counts.reduce((product, count) => product * count, 1);
  if (total > LIMITS.scalarOptions && !counts.includes(total)) {
    return action(
      narrowed.map((value) =>
        value instanceof Choice
          ? widened(
              vm,
              value.options.map((option) => option.value),
            )
          : value,
      ),
    );
  }
  const index = counts.findIndex((count) => count > 1);
  if (index < 0) return action(narrowed);
  return forEachOption(vm, narrowed[index] ?? null, (option) =>
    forEachCombination(vm, narrowed.with(index, option), action),
  );
}

/** Runs whichever of two actions the condition allows, or both, and joins the results. */
export function branch(vm: Interpreter, condition: Condition, then: () => Value, otherwise: () => Value): Value {
  const known = vm.decide(condition);
  if (known !== undefined) return known ? then() : otherwise();
  return forEachOption(vm, fromCondition(vm, condition), (holds) => (holds === true ? then() : otherwise()));
}

/** `True` where the condition holds, and `False` elsewhere. */
export function fromCondition(vm: Interpreter, condition: Condition): Value {
  return (
    vm.decide(condition) ??
    new Choice([
      { when: condition, value: true },
      { when: not(condition), value: false },
    ])
  );
}
