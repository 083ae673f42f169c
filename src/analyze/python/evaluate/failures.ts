import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import { lookUp } from "../values/dict.ts";
import { exactValues, liveItems } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import { type Value, Sequence, Dict, NativeFunction, PyClass, Instance, unwrapped } from "../values/value.ts";

/** One thing that the source does with some values. */
export interface Operation {
  readonly kind: "attribute" | "item" | "store" | "iterate" | "operator" | "format" | "call";
  /** The attribute, operator or format specification. */
  readonly name: string;
  /** The object, or the callee, comes first. */
  readonly operands: readonly Value[];
  readonly site: Span;
}

/** What Python surely raises for an operation. */
export interface OperationFailure {
  readonly exception: "TypeError" | "AttributeError" | "KeyError" | "ValueError";
  /** The positions of the operands that are to blame. */
  readonly culprits: readonly number[];
}

export type PlainType = "None" | "str" | "number" | "list" | "dict";

/** A text with unknown parts has no sure type: added to a column of pandas, it is a column. */
export function plainTypeOf(value: Value | undefined): PlainType | undefined {
  if (value === null) return "None";
  if (typeof value === "string") return "str";
  if (typeof value === "number" || typeof value === "boolean") return "number";
  if (value instanceof Sequence) return value.type === "list" ? "list" : undefined;
  return value instanceof Dict ? "dict" : undefined;
}

const ATTRIBUTES: Readonly<Record<PlainType, RegExp>> = {
  None: /^$/,
  number: /^(as_integer_ratio|bit_\w+|conjugate|denominator|from\w+|hex|imag|is_integer|numerator|real|to_bytes)$/,
  str: /^(capitalize|casefold|center|count|encode|(ends|starts)with|expandtabs|format(_map)?|is[a-z]+|join|[lr]just|lower|[lr]?strip|maketrans|r?(find|index|partition|split)|remove(pre|suf)fix|replace|splitlines|swapcase|title|translate|upper|zfill)$/,
  list: /^(append|clear|copy|count|extend|index|insert|pop|remove|reverse|sort)$/,
  dict: /^(clear|copy|fromkeys|get|items|keys|pop|popitem|setdefault|update|values)$/,
};

/** The types that functions reject as their first argument. */
const REJECTED: readonly (readonly [functions: RegExp, types: readonly PlainType[]])[] = [
  [/^(len|sum|sorted|reversed|list|tuple|set|dict|enumerate|zip|any|all|min|max|join|extend)$/, ["None", "number"]],
  [/^(int|float)$/, ["None", "list", "dict"]],
  [/^(range|round|abs|math\.(sqrt|floor|ceil|log|log10|exp|isnan))$/, ["None", "str", "list", "dict"]],
  [/^(loads|Path|open|base64\.b64decode|datetime\.date(time)?\.(strptime|fromisoformat))$/, ["None", "list", "dict"]],
];

function libraryNameOf(callee: Value | undefined): string | undefined {
  if (callee instanceof Unknown) return callee.external;
  return callee instanceof NativeFunction || (callee instanceof PyClass && !callee.definition)
    ? callee.name
    : undefined;
}

function blaming(exception: OperationFailure["exception"], ...culprits: number[]): OperationFailure {
  return { exception, culprits };
}

function callFailure(vm: Interpreter, [callee, first, second]: readonly Value[]): OperationFailure | undefined {
  if (plainTypeOf(callee)) return blaming("TypeError", 0);
  const [name = "", type] = [libraryNameOf(callee), plainTypeOf(first)];
  if (!type) return undefined;
  if (name === "pandas.read_json" && type === "None") return blaming("ValueError", 1);
  if ((name === "min" || name === "max") && second !== undefined)
    return orderFailure(type, plainTypeOf(second)) ? blaming("TypeError", 1, 2) : undefined;
  const values = (first instanceof Sequence && exactValues(vm, liveItems(vm, first))) || [];
  const combinesNone = values.includes(null) && (name === "sum" || (/^(min|max)$/.test(name) && values.length > 1));
  const isRejected = REJECTED.some(([functions, types]) => types.includes(type) && functions.test(name));
  return combinesNone || isRejected ? blaming("TypeError", 1) : undefined;
}

function itemFailure(vm: Interpreter, { kind, operands, site }: Operation): OperationFailure | undefined {
  const [given = null, key = null] = operands;
  const holder = given instanceof Instance && !given.cls.definition ? unwrapped(given) : given;
  const [type, keyType] = [plainTypeOf(holder), plainTypeOf(key)];
  if (type === "None" || type === "number" || (type === "str" && kind === "store")) return blaming("TypeError", 0);
  if (!(holder instanceof Dict))
    return type && keyType && keyType !== "number" ? blaming("TypeError", 1, 0) : undefined;
  if (keyType === "list" || keyType === "dict") return blaming("TypeError", 1);
  if (kind === "store" || !keyType || holder.factory !== undefined) return undefined;
  return vm.decide(lookUp(vm, holder, key, site).found) === false ? blaming("KeyError", 1, 0) : undefined;
}

function orderFailure(left: PlainType | undefined, right: PlainType | undefined): boolean {
  return left !== undefined && right !== undefined && (left !== right || left === "None" || left === "dict");
}

function arithmeticFailure(operator: string, left: PlainType, right: PlainType): boolean {
  if (left === "number" && right === "number") return false;
  if (operator === "%") return left !== "str";
  if (operator === "+") return left !== right || left === "None" || left === "dict";
  const isRepeat = (a: PlainType, b: PlainType): boolean => a === "number" && (b === "str" || b === "list");
  if (operator === "*") return !isRepeat(left, right) && !isRepeat(right, left);
  return ["-", "/", "//", "**"].includes(operator);
}

function operatorFailure({ name, operands }: Operation): OperationFailure | undefined {
  const [left, right] = operands.map(plainTypeOf);
  if (name === "in" || name === "not in") {
    if (right === "None" || right === "number") return blaming("TypeError", 1);
    return right === "str" && left && left !== "str" ? blaming("TypeError", 0, 1) : undefined;
  }
  if (!left || !right) return undefined;
  const fails = /^[<>]=?$/.test(name) ? orderFailure(left, right) : arithmeticFailure(name, left, right);
  return fails ? blaming("TypeError", ...(right === "None" ? [1, 0] : [0, 1])) : undefined;
}

/** `undefined` where it works, and where that is not known. */
export function failureOf(vm: Interpreter, operation: Operation): OperationFailure | undefined {
  const { kind, name, operands } = operation;
  const type = plainTypeOf(operands[0]);
  switch (kind) {
    case "attribute":
      return type && !name.startsWith("_") && !ATTRIBUTES[type].test(name) ? blaming("AttributeError", 0) : undefined;
    case "item":
    case "store":
      return itemFailure(vm, operation);
    case "iterate":
      return type === "None" || type === "number" ? blaming("TypeError", 0) : undefined;
    case "operator":
      return operatorFailure(operation);
    case "format":
      if (type === "str") return /[def%]$/.test(name) ? blaming("ValueError", 0) : undefined;
      return type && type !== "number" ? blaming("TypeError", 0) : undefined;
    case "call":
      return callFailure(vm, operands);
  }
}
