import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, anyOf, type Condition, NEVER, not, openCondition, or } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import type { CompareOperator } from "../syntax/nodes.ts";
import { optionsOf } from "../values/choice.ts";
import { hashOf, liveEntries, lookUp } from "../values/dict.ts";
import { exactValues, isCertain, liveItems } from "../values/sequence.ts";
import { equalsConstant, known, truthOf } from "../values/truth.ts";
import { computed, Unknown } from "../values/unknown.ts";
import {
  BoundMethod,
  Choice,
  Dict,
  Instance,
  isPrimitive,
  type Item,
  Native,
  PyClass,
  Sequence,
  Text,
  unwrapped,
  type Value,
} from "../values/value.ts";
import { callMethod } from "./calls.ts";
import { itemsOf } from "./iteration.ts";

type Test = (vm: Interpreter, left: Value, right: Value, site: Span, depth: number) => Condition;

/** When `test` holds of the options that two values take. */
function holds(vm: Interpreter, test: Test, left: Value, right: Value, site: Span, depth = 0): Condition {
  if (!(left instanceof Choice) && !(right instanceof Choice)) return test(vm, left, right, site, depth);
  const ways: Condition[] = [];
  for (const a of optionsOf(vm, left))
    for (const b of optionsOf(vm, right, a.when)) ways.push(and(b.when, test(vm, a.value, b.value, site, depth)));
  return anyOf(ways);
}

function openQuestion(vm: Interpreter, name: string, left: Value, right: Value, site: Span): Condition {
  return truthOf(vm, computed(name, [left, right], site, "bool"));
}

function sequencesEqual(vm: Interpreter, left: Sequence, right: Sequence, site: Span, depth: number): Condition {
  const [a, b] = [left, right].map((sequence) => exactValues(vm, liveItems(vm, sequence)));
  if (a?.length === 0 || b?.length === 0) return not(truthOf(vm, a?.length === 0 ? right : left));
  if (!a || !b || left.type === "set") return openCondition();
  if (a.length !== b.length || left.type !== right.type) return NEVER;
  return a.reduce(
    (all: Condition, value, index) =>
      all === NEVER ? all : and(all, equals(vm, value, b[index] ?? null, site, depth + 1)),
    ALWAYS,
  );
}

function dictsEqual(vm: Interpreter, left: Dict, right: Dict, site: Span, depth: number): Condition {
  const isExact = (dict: Dict): boolean => !dict.rest && !dict.hasVagueKeys && liveEntries(vm, dict).every(isCertain);
  if (!isExact(left) || !isExact(right)) return openCondition();
  const entries = liveEntries(vm, left);
  if (entries.length !== liveEntries(vm, right).length) return NEVER;
  return entries.reduce((all: Condition, entry) => {
    const other = right.entries.get(hashOf(entry.key));
    return other && all !== NEVER ? and(all, equals(vm, entry.value, other.value, site, depth + 1)) : NEVER;
  }, ALWAYS);
}

function textEquals(vm: Interpreter, text: Text, other: Value, site: Span): Condition {
  if (typeof other !== "string")
    return other instanceof Text || other instanceof Unknown ? openQuestion(vm, "==", text, other, site) : NEVER;
  const [first, last] = [text.parts[0], text.parts.at(-1)];
  if ((typeof first === "string" && !other.startsWith(first)) || (typeof last === "string" && !other.endsWith(last)))
    return NEVER;
  return openQuestion(vm, "==", text, other, site);
}

function optionsEqual(vm: Interpreter, givenLeft: Value, givenRight: Value, site: Span, depth: number): Condition {
  if (givenLeft === givenRight) return ALWAYS;
  const own = givenLeft instanceof Instance ? callMethod(vm, givenLeft, "__eq__", [givenRight], site) : undefined;
  if (own !== undefined) return truthOf(vm, own);
  const left = unwrapped(givenLeft);
  const right = unwrapped(givenRight);
  if (isPrimitive(left) && isPrimitive(right)) return known(hashOf(left) === hashOf(right));
  if (left instanceof Unknown && isPrimitive(right)) return equalsConstant(vm, left, right);
  if (right instanceof Unknown && isPrimitive(left)) return equalsConstant(vm, right, left);
  if (left instanceof Text)
    return right instanceof Text && hashOf(left) === hashOf(right) ? ALWAYS : textEquals(vm, left, right, site);
  if (right instanceof Text) return textEquals(vm, right, left, site);
  if (left instanceof Unknown || right instanceof Unknown) {
    const [unknown, other] = left instanceof Unknown ? [left, right] : [right, left];
    // Enum members and classes exclude each other, as constants do.
    const isNamed = other instanceof PyClass || (other instanceof Instance && other.cls.members !== undefined);
    return isNamed && unknown instanceof Unknown
      ? equalsConstant(vm, unknown, hashOf(other))
      : openQuestion(vm, "==", unknown, other, site);
  }
  if (depth > LIMITS.valueDepth || !vm.step()) return openCondition();
  if (left instanceof Sequence && right instanceof Sequence) return sequencesEqual(vm, left, right, site, depth);
  if (left instanceof Dict && right instanceof Dict) return dictsEqual(vm, left, right, site, depth);
  if (left instanceof BoundMethod && right instanceof BoundMethod)
    return known(left.self === right.self && left.method === right.method);
  const mayCompareByValue =
    (left instanceof Instance && right instanceof Instance && left.cls === right.cls && !left.cls.members) ||
    (left instanceof Native && left.text !== undefined);
  return mayCompareByValue ? openCondition() : NEVER;
}

export function equals(vm: Interpreter, left: Value, right: Value, site: Span, depth = 0): Condition {
  return holds(vm, optionsEqual, left, right, site, depth);
}

function identical(vm: Interpreter, left: Value, right: Value, site: Span): Condition {
  if (left === right) return ALWAYS;
  return left instanceof Unknown || right instanceof Unknown ? optionsEqual(vm, left, right, site, 0) : NEVER;
}

function contains(vm: Interpreter, element: Value, holder: Value, site: Span): Condition {
  const own = holder instanceof Instance ? callMethod(vm, holder, "__contains__", [element], site) : undefined;
  if (own !== undefined) return truthOf(vm, own);
  const [needle, container] = [unwrapped(element), unwrapped(holder)];
  if (container instanceof Dict) return lookUp(vm, container, element, site).found;
  if (typeof needle === "string") {
    if (typeof container === "string") return known(container.includes(needle));
    if (container instanceof Text && container.parts.some((part) => typeof part === "string" && part.includes(needle)))
      return ALWAYS;
  }
  if (!(container instanceof Sequence || (container instanceof Native && container.iterate)))
    return openQuestion(vm, "in", needle, container, site);
  const items = itemsOf(vm, container, site);
  if (items.length > LIMITS.options && !isPrimitive(needle)) return openCondition();
  const matches = (item: Item): Condition => and(item.when, equals(vm, element, item.value, site));
  const isOpen =
    items.some((item) => item.repeats) || items.filter((item) => item.when !== ALWAYS).length > LIMITS.conditionalItems;
  return isOpen ? or(anyOf(items.filter(isCertain).map(matches)), openCondition()) : anyOf(items.map(matches));
}

/** The sign of `left - right`, when it is known. */
export function ordering(vm: Interpreter, givenLeft: Value, givenRight: Value, depth = 0): number | undefined {
  const left = unwrapped(givenLeft);
  const right = unwrapped(givenRight);
  if (typeof left === "string" && typeof right === "string") return left < right ? -1 : Number(left > right);
  if (isPrimitive(left) && isPrimitive(right)) {
    return [left, right].every((value) => typeof value === "number" || typeof value === "boolean")
      ? Math.sign(Number(left) - Number(right))
      : undefined;
  }
  if (!(left instanceof Sequence && right instanceof Sequence) || left.type === "set" || depth > LIMITS.valueDepth)
    return undefined;
  const [a, b] = [left, right].map((sequence) => exactValues(vm, liveItems(vm, sequence)));
  if (!a || !b) return undefined;
  for (const [index, value] of a.slice(0, b.length).entries()) {
    const sign = ordering(vm, value, b[index] ?? null, depth + 1);
    if (sign !== 0) return sign;
  }
  return Math.sign(a.length - b.length);
}

function isLess(vm: Interpreter, left: Value, right: Value, site: Span): Condition {
  const sign = ordering(vm, left, right);
  if (sign !== undefined) return known(sign < 0);
  // A value above a constant that is not negative is not zero, `None` or empty.
  const impliesTrue = right instanceof Unknown && typeof left === "number" && left >= 0;
  return and(openQuestion(vm, "<", left, right, site), impliesTrue ? truthOf(vm, right) : ALWAYS);
}

export function compare(vm: Interpreter, operator: CompareOperator, left: Value, right: Value, site: Span): Condition {
  vm.watcher?.compared?.(operator, left, right, site);
  switch (operator) {
    case "==":
      return equals(vm, left, right, site);
    case "!=":
      return not(equals(vm, left, right, site));
    case "is":
      return holds(vm, identical, left, right, site);
    case "is not":
      return not(holds(vm, identical, left, right, site));
    case "in":
      return holds(vm, contains, left, right, site);
    case "not in":
      return not(holds(vm, contains, left, right, site));
    case "<":
      return holds(vm, isLess, left, right, site);
    case ">":
      return holds(vm, isLess, right, left, site);
    case "<=":
      return not(holds(vm, isLess, right, left, site));
    case ">=":
      return not(holds(vm, isLess, left, right, site));
  }
}
