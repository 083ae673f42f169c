import { LIMITS } from "../../../base/limits.ts";
import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import type { Interpreter } from "../interpreter.ts";
import { forEachCombination } from "../values/choice.ts";
import { escape } from "../values/escape.ts";
import { computed, deriveFresh, Unknown } from "../values/unknown.ts";
import { Choice, Dict, type NativeBody, Sequence, unwrapped, type Value } from "../values/value.ts";

export type Method<Self> = (vm: Interpreter, self: Self, args: Arguments) => Value;
export type Methods<Self> = Readonly<Record<string, Method<Self>>>;

/** A table's own entry, so that a Python name such as `constructor` finds nothing. */
export function entryOf<Entry>(table: Readonly<Record<string, Entry>>, name: string): Entry | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

function contentsOf(value: Value): Value[] {
  if (value instanceof Sequence) return value.items.slice(0, LIMITS.scalarOptions).map((item) => item.value);
  if (value instanceof Choice) return value.options.map((option) => option.value);
  return value instanceof Dict && value.rest ? [value.rest] : [];
}

/** Like `computed`, for operands that may be collections: it keeps the doubts of what they hold. */
export function unsettled(name: string, operands: readonly Value[], site: Span, type?: Unknown["type"]): Value {
  const contents = operands.flatMap(contentsOf);
  if (contents.length === 0) return computed(name, operands, site, type);
  return deriveFresh({ operation: "operator", name, operands: [...operands, ...contents] }, site, { type });
}

/** The result of a call that may hand back, or run, any of its arguments. */
export function unfollowedCall(vm: Interpreter, name: string, args: Arguments): Value {
  const operands = args.values();
  const traits = escape(vm, operands).length > 0 ? { mayHoldComponents: true } : {};
  return deriveFresh(
    { operation: "operator", name, operands: [...operands, ...operands.flatMap(contentsOf)] },
    args.site,
    traits,
  );
}

/** A function of its positional arguments, which it sees one combination of options at a time. */
export function overOptions(body: (vm: Interpreter, values: readonly Value[], args: Arguments) => Value): NativeBody {
  return (vm, args) =>
    args.uncertain.length > 0
      ? unfollowedCall(vm, "*", args)
      : forEachCombination(vm, args.positional, (values) => body(vm, values, args));
}

/** A function without effects. Where `body` has no answer, the result is an unknown that equals itself. */
export function pure(
  name: string,
  type: Unknown["type"],
  body: (vm: Interpreter, values: readonly Value[], site: Span) => Value | undefined,
): NativeBody {
  return (vm, args) => {
    if (args.isOpen || args.keywords.size > 0) return unsettled(name, args.values(), args.site, type);
    return forEachCombination(vm, args.positional, (values) => {
      const result = body(vm, values.map(unwrapped), args.site);
      return result === undefined ? unsettled(name, values, args.site, type) : result;
    });
  };
}

export function firstArgument(_vm: Interpreter, args: Arguments): Value {
  return args.get(0) ?? null;
}

export function allStrings(values: readonly Value[]): values is readonly string[] {
  return values.every((value) => typeof value === "string");
}

export function allNumbers(values: readonly Value[]): values is readonly number[] {
  return values.every((value) => typeof value === "number");
}

/** A value that no other call gives, such as a UUID. */
export function uniqueValue(vm: Interpreter, site: Span, type: Unknown["type"]): Unknown {
  return new Unknown("is made anew at run time", site, {
    unique: true,
    type,
    varies: vm.repetition !== undefined || vm.epoch > 0,
  });
}

const ITEMS_PER_STEP = 32;

/** Counts the making of a collection against the run's steps. False once they are used up. */
export function afford(vm: Interpreter, size: number): boolean {
  for (let spent = ITEMS_PER_STEP; spent < size; spent += ITEMS_PER_STEP) if (!vm.step()) return false;
  return true;
}
