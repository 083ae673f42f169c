import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, anyOf, type Condition, NEVER, not, openCondition, or } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { equals } from "../evaluate/comparison.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { fromCondition, optionsOf } from "../values/choice.ts";
import { hashOf, isVague } from "../values/dict.ts";
import { withCondition } from "../values/item.ts";
import { insertItems, isCertain, liveItems, makeSequence } from "../values/sequence.ts";
import { Choice, type Item, type Sequence, type Value } from "../values/value.ts";
import type { Method, Methods } from "./native.ts";

/** Where each member stands in a list of items, so that adding one does not search them all. */
const positions = new WeakMap<readonly Item[], Map<string, number>>();

function positionsIn(items: readonly Item[]): Map<string, number> {
  let index = positions.get(items);
  if (index?.size !== items.length)
    positions.set(items, (index = new Map(items.map((item, at) => [hashOf(item.value), at]))));
  return index;
}

function addMember(vm: Interpreter, set: Sequence, item: Item): void {
  const hash = hashOf(item.value);
  const index = positionsIn(set.items);
  const position = index.get(hash) ?? set.items.length;
  const old = set.items[position];
  insertItems(vm, set, [item]);
  const added = set.items.length > index.size ? set.items.pop() : undefined;
  if (!added) return;
  set.items[Math.min(position, set.items.length)] = {
    value: added.value,
    when: or(old?.when ?? NEVER, added.when),
    repeats: added.repeats && isVague(hash),
  };
  index.set(hash, position);
}

export function addToSet(vm: Interpreter, set: Sequence, items: readonly Item[]): Sequence {
  for (const item of items) {
    if (!(item.value instanceof Choice)) addMember(vm, set, item);
    else
      for (const { value, when } of optionsOf(vm, item.value))
        addMember(vm, set, { value, when: and(item.when, when), repeats: item.repeats });
  }
  return set;
}

export function makeSet(vm: Interpreter, items: readonly Item[]): Sequence {
  return addToSet(vm, makeSequence(vm, "set", []), items);
}

/** Tells when a value is among the items. */
function membership(vm: Interpreter, items: readonly Item[], site: Span): (value: Value) => Condition {
  const sure = new Set(items.filter(isCertain).map((item) => hashOf(item.value)));
  const doubtful = items.filter((item) => !isCertain(item) || isVague(hashOf(item.value)));
  return (value) => {
    const hash = hashOf(value);
    if (sure.has(hash)) return ALWAYS;
    const candidates = isVague(hash) ? items : doubtful;
    if (candidates.length > LIMITS.options) return openCondition();
    return anyOf(
      candidates.map((item) => and(item.when, item.repeats ? openCondition() : equals(vm, value, item.value, site))),
    );
  };
}

function kept(items: readonly Item[], test: (value: Value) => Condition): Item[] {
  return items
    .map((item) => withCondition(item, and(item.when, test(item.value))))
    .filter((item) => item.when !== NEVER);
}

function combined(
  vm: Interpreter,
  operator: string,
  left: readonly Item[],
  right: readonly Item[],
  site: Span,
): Item[] {
  if (operator === "|") return [...left, ...right];
  if (operator === "^") return [...combined(vm, "-", left, right, site), ...combined(vm, "-", right, left, site)];
  const isInRight = membership(vm, right, site);
  return kept(left, operator === "&" ? isInRight : (value) => not(isInRight(value)));
}

/** `|`, `&`, `-` and `^`; `undefined` for any other operator. */
export function combineSets(
  vm: Interpreter,
  operator: string,
  left: Sequence,
  right: Value,
  site: Span,
): Value | undefined {
  if (!["|", "&", "-", "^"].includes(operator)) return undefined;
  return makeSet(vm, combined(vm, operator, liveItems(vm, left), itemsOf(vm, right, site), site));
}

function combining(operator: string): (...parameters: Parameters<Method<Sequence>>) => Sequence {
  return (vm, set, args) => {
    const others = args
      .items()
      .map((other) =>
        itemsOf(vm, other.value, args.site).map((item) =>
          isCertain(other) ? item : withCondition(item, and(item.when, openCondition())),
        ),
      );
    return makeSet(
      vm,
      others.reduce((items, other) => combined(vm, operator, items, other, args.site), liveItems(vm, set)),
    );
  };
}

/** Takes out each member where `test` holds of it. */
export function removeWhere(vm: Interpreter, sequence: Sequence, test: (value: Value) => Condition): null {
  const { when } = vm.write(sequence);
  sequence.items = kept(sequence.items, (value) => not(and(when, test(value))));
  return null;
}

function inPlace(operator: string): Method<Sequence> {
  return (vm, set, args) => {
    const result = combining(operator)(vm, set, args);
    if (operator !== "|") removeWhere(vm, set, () => ALWAYS);
    addToSet(vm, set, result.items);
    return null;
  };
}

function isEmpty(vm: Interpreter, items: readonly Item[]): Value {
  return fromCondition(
    vm,
    not(anyOf(items.map((item) => (item.repeats ? and(item.when, openCondition()) : item.when)))),
  );
}

const discard: Method<Sequence> = (vm, set, args) =>
  removeWhere(vm, set, (value) => equals(vm, value, args.get(0) ?? null, args.site));

export const SET_METHODS: Methods<Sequence> = {
  add: (vm, set, args) => {
    addToSet(vm, set, args.items());
    return null;
  },
  discard,
  remove: discard,
  union: combining("|"),
  intersection: combining("&"),
  difference: combining("-"),
  symmetric_difference: combining("^"),
  update: inPlace("|"),
  intersection_update: inPlace("&"),
  difference_update: inPlace("-"),
  symmetric_difference_update: inPlace("^"),
  isdisjoint: (vm, set, args) => isEmpty(vm, combining("&")(vm, set, args).items),
  issubset: (vm, set, args) => isEmpty(vm, combining("-")(vm, set, args).items),
  issuperset: (vm, set, args) =>
    isEmpty(vm, combined(vm, "-", itemsOf(vm, args.get(0) ?? null, args.site), liveItems(vm, set), args.site)),
};
