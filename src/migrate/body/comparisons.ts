import type { CompareOperator } from "../../analyze/python/syntax/nodes.ts";
import type { Run } from "./run.ts";
import { GAP, itemsIn, truthOf, type Value } from "./value.ts";

type Truth = boolean | undefined;

export function negated(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

/** Whether any item passes the test. */
export function someItem(value: Value, test: (item: Value) => Truth): Truth {
  const { possible, certain } = itemsIn(value);
  if (certain.some((item) => test(item) === true)) return true;
  return possible.every((item) => test(item) === false) ? false : undefined;
}

function everyTruth(truths: readonly Truth[]): Truth {
  return truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;
}

function numberOf(value: Value): number | undefined {
  const isNumber = value.kind === "constant" && (typeof value.value === "number" || typeof value.value === "boolean");
  return isNumber ? Number(value.value) : undefined;
}

function equalsConstant(value: Value, other: Value & { kind: "constant" }): Truth {
  switch (value.kind) {
    case "constant":
      return (numberOf(value) ?? value.value) === (numberOf(other) ?? other.value);
    case "count":
      return (numberOf(other) ?? 0) < 1 ? false : undefined;
    case "id-text":
      return String(other.value).startsWith("{") ? undefined : false;
    case "id-part":
      return other.value === null ? false : undefined;
    case "unknown":
      return value.truth === !other.value ? false : undefined;
    case "argument":
    case "raised":
      return undefined;
    default:
      return false;
  }
}

function equals(a: Value, b: Value): Truth {
  if (b.kind === "constant") return equalsConstant(a, b);
  if (a.kind === "constant") return equalsConstant(b, a);
  if ((a.kind === "id" || a.kind === "dict") && (b.kind === "id" || b.kind === "dict")) {
    if (a.entries.size !== b.entries.size) return false;
    return everyTruth(
      [...a.entries].map(([key, value]) => {
        const other = b.entries.get(key);
        return other ? equals(value, other) : false;
      }),
    );
  }
  const isEmptyList = (value: Value): boolean => value.kind === "list" && value.items.length === 0;
  if (isEmptyList(a) || isEmptyList(b)) return truthOf(a) || truthOf(b) ? false : undefined;
  return undefined;
}

/** A piece that names an Input is taken not to occur in the data that fills a wildcard. */
function textContains(run: Run, text: string, piece: string): Truth {
  if (text.includes(piece)) return true;
  return text.includes(GAP) && !run.namesAnInput(piece) ? undefined : false;
}

function contains(run: Run, whole: Value, part: Value): Truth {
  const piece = part.kind === "constant" && typeof part.value === "string" ? part.value : undefined;
  if (whole.kind === "id") return piece === undefined ? undefined : whole.entries.has(piece);
  if (whole.kind !== "constant" && whole.kind !== "id-text") return someItem(whole, (item) => equals(item, part));
  if (piece === undefined) return undefined;
  if (whole.kind === "id-text") return textContains(run, whole.text + whole.suffix, piece);
  return typeof whole.value === "string" ? whole.value.includes(piece) : undefined;
}

function isLess(a: Value, b: Value, orEqual: boolean): Truth {
  const range = (value: Value): [number, number] | undefined => {
    const number = numberOf(value);
    return value.kind === "count" ? [1, Infinity] : number === undefined ? undefined : [number, number];
  };
  const [left, right] = [range(a), range(b)];
  if (!left || !right) return undefined;
  if (orEqual ? left[1] <= right[0] : left[1] < right[0]) return true;
  return (orEqual ? left[0] > right[1] : left[0] >= right[1]) ? false : undefined;
}

/** Whether Python raises a `TypeError` on the comparison. */
export function cannotCompare(a: Value, operator: CompareOperator, b: Value): boolean {
  const isNone = (value: Value): boolean => value.kind === "constant" && value.value === null;
  if (operator === "in" || operator === "not in") return isNone(b);
  return /^[<>]/.test(operator) && (isNone(a) || isNone(b));
}

export function compared(run: Run, a: Value, operator: CompareOperator, b: Value): Truth {
  switch (operator) {
    case "==":
      return equals(a, b);
    case "is":
      return a.kind === "constant" && b.kind === "constant" ? a.value === b.value : equals(a, b) && undefined;
    case "in":
      return contains(run, b, a);
    case "!=":
      return negated(compared(run, a, "==", b));
    case "is not":
      return negated(compared(run, a, "is", b));
    case "not in":
      return negated(compared(run, a, "in", b));
    case "<":
    case "<=":
      return isLess(a, b, operator === "<=");
    case ">":
    case ">=":
      return isLess(b, a, operator === ">=");
  }
}
