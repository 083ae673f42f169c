import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { updateDict } from "../builtins/dict-methods.ts";
import { combineSets } from "../builtins/set-methods.ts";
import { formatWithPercent } from "../builtins/string-formatting.ts";
import type { Interpreter } from "../interpreter.ts";
import type { BinaryOperator } from "../syntax/nodes.ts";
import { forEachCombination, forEachOption, optionsOf } from "../values/choice.ts";
import { makeDict } from "../values/dict.ts";
import { escape } from "../values/escape.ts";
import { liveItems, sequenceOf } from "../values/sequence.ts";
import { concatenate, isString } from "../values/text.ts";
import { computed, Unknown } from "../values/unknown.ts";
import { Choice, Dict, Instance, Native, Sequence, unwrapped, type Value } from "../values/value.ts";
import { Arguments } from "./arguments.ts";
import { callMethod } from "./calls.ts";
import { itemsOf } from "./iteration.ts";

const METHOD_NAMES: Readonly<Partial<Record<BinaryOperator, string>>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "truediv",
  "%": "mod",
  "|": "or",
  "&": "and",
  "@": "matmul",
  ">>": "rshift",
  "<<": "lshift",
};

const ARITHMETIC: Readonly<Partial<Record<BinaryOperator, (a: number, b: number) => number>>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "//": (a, b) => Math.floor(a / b),
  "%": (a, b) => a - b * Math.floor(a / b),
  "**": (a, b) => a ** b,
};

/** A float without a fraction prints unlike an `int`, and a huge number is inexact, so both are unknown. */
export function numberValue(number: number, isFloat: boolean, site: Span): Value {
  const isExact = Number.isInteger(number) ? !isFloat && Number.isSafeInteger(number) : Number.isFinite(number);
  return isExact ? number + 0 : new Unknown("is a number that is not tracked", site, { type: "number" });
}

function repeated(vm: Interpreter, source: Value, count: Value, site: Span): Value | undefined {
  if (typeof source === "string") {
    const fits = typeof count === "number" && source.length * count <= LIMITS.stringLength;
    return fits ? source.repeat(Math.max(count, 0)) : computed("*", [source, count], site, "str");
  }
  if (!(source instanceof Sequence)) return undefined;
  const items = liveItems(vm, source);
  const fits = typeof count === "number" && Math.max(items.length, 1) * count <= LIMITS.collectionSize;
  if (fits) return sequenceOf(vm, source.type, Array.from({ length: count }, () => items).flat());
  return sequenceOf(
    vm,
    source.type,
    items.map(({ value }) => ({ value, when: ALWAYS, repeats: true })),
  );
}

function joined(vm: Interpreter, type: Sequence["type"], left: Value, right: Value, site: Span): Value {
  return sequenceOf(vm, type, [...itemsOf(vm, left, site), ...itemsOf(vm, right, site)]);
}

function overloaded(
  vm: Interpreter,
  operator: BinaryOperator,
  left: Value,
  right: Value,
  site: Span,
): Value | undefined {
  const name = METHOD_NAMES[operator];
  let result = left instanceof Native ? left.operate?.(vm, operator, right, site) : undefined;
  if (result === undefined && name && left instanceof Instance)
    result = callMethod(vm, left, `__${name}__`, [right], site);
  if (result === undefined && name && right instanceof Instance)
    result = callMethod(vm, right, `__r${name}__`, [left], site);
  return result;
}

function operateOnKnown(
  vm: Interpreter,
  operator: BinaryOperator,
  left: Value,
  right: Value,
  site: Span,
): Value | undefined {
  const calculate = ARITHMETIC[operator];
  const isNumeric = (value: Value): boolean => typeof value === "number" || typeof value === "boolean";
  if (typeof left === "boolean" && typeof right === "boolean" && (operator === "&" || operator === "|"))
    return operator === "&" ? left && right : left || right;
  if (calculate && isNumeric(left) && isNumeric(right)) {
    const [a, b] = [Number(left), Number(right)];
    return numberValue(calculate(a, b), operator === "/" || !Number.isInteger(a) || !Number.isInteger(b), site);
  }
  const fits = (test: (value: Value) => boolean): boolean =>
    (test(left) || test(right)) && [left, right].every((value) => test(value) || value instanceof Unknown);
  if (operator === "+" && fits(isString)) return concatenate(vm, [left, right], site);
  if (operator === "+" && fits((value) => value instanceof Sequence)) {
    return joined(
      vm,
      left instanceof Sequence ? left.type : right instanceof Sequence ? right.type : "list",
      left,
      right,
      site,
    );
  }
  if (operator === "*") return repeated(vm, left, right, site) ?? repeated(vm, right, left, site);
  if (operator === "%" && typeof left === "string") return formatWithPercent(vm, left, right, site);
  if (operator === "|" && fits((value) => value instanceof Dict)) {
    return updateDict(vm, updateDict(vm, makeDict(vm), new Arguments(site, [left])), new Arguments(site, [right]));
  }
  return left instanceof Sequence && left.type !== "tuple" ? combineSets(vm, operator, left, right, site) : undefined;
}

export function operate(vm: Interpreter, operator: BinaryOperator, left: Value, right: Value, site: Span): Value {
  vm.watcher?.applying?.({ kind: "operator", name: operator, operands: [left, right], site });
  // Lists that depend on conditions join into one list with conditional items, not into every combination.
  const isList = (value: Value): boolean =>
    optionsOf(vm, value).every((option) => option.value instanceof Sequence && option.value.type === "list");
  if (operator === "+" && (left instanceof Choice || right instanceof Choice) && isList(left) && isList(right))
    return joined(vm, "list", left, right, site);
  return forEachCombination(vm, [left, right], ([a = null, b = null]) => {
    let result = overloaded(vm, operator, a, b, site);
    if (result === undefined) result = operateOnKnown(vm, operator, unwrapped(a), unwrapped(b), site);
    if (result !== undefined) return result;
    escape(vm, [a, b]);
    return computed(operator, [a, b], site);
  });
}

export function negate(vm: Interpreter, operator: "-" | "+" | "~", operand: Value, site: Span): Value {
  return forEachOption(vm, operand, (value) => {
    if (typeof value !== "number" || operator === "~") return computed(`unary${operator}`, [value], site);
    return operator === "-" ? 0 - value : value;
  });
}
