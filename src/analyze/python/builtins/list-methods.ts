import { ALWAYS, and, NEVER, not, openCondition, or } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { equals } from "../evaluate/comparison.ts";
import { getItem, positionOf, removeItem } from "../evaluate/items.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { certain, insertItems, isCertain, liveItems, sequenceOf } from "../values/sequence.ts";
import type { Item, Sequence, Value } from "../values/value.ts";
import { inUnknownOrder } from "./item-walk.ts";
import { type Methods, unsettled } from "./native.ts";
import { removeWhere } from "./set-methods.ts";
import { sortItems } from "./sorting.ts";

/** Puts the list's own items in another order. */
export function reorder(vm: Interpreter, list: Sequence, order: (items: readonly Item[]) => Item[]): null {
  const { when, repeats } = vm.write(list);
  list.items = when === ALWAYS && !repeats ? order(list.items) : inUnknownOrder(list.items);
  return null;
}

function insert(vm: Interpreter, list: Sequence, index: Value, value: Value): null {
  const { items } = list;
  const isExact =
    typeof index === "number" && (index < 0 ? items.slice(index) : items.slice(0, index)).every(isCertain);
  insertItems(vm, list, [certain(value)], isExact ? index : undefined);
  return isExact ? null : reorder(vm, list, inUnknownOrder);
}

function pop(vm: Interpreter, list: Sequence, index: Value, site: Span): Value {
  const value = getItem(vm, list, index, site);
  removeItem(vm, list, positionOf(list.items, index));
  return value;
}

/** For each item, whether it equals the first argument, when all of that is known. */
function matches(vm: Interpreter, list: Sequence, args: Arguments): (boolean | undefined)[] {
  return liveItems(vm, list).map((item) =>
    isCertain(item) ? vm.decide(equals(vm, item.value, args.get(0) ?? null, args.site)) : undefined,
  );
}

export const TUPLE_METHODS: Methods<Sequence> = {
  index: (vm, list, args) => {
    const found = matches(vm, list, args);
    const first = found.findIndex((match) => match !== false);
    return found[first] && args.positional.length === 1
      ? first
      : unsettled("index", [list, ...args.values()], args.site, "number");
  },
  count: (vm, list, args) => {
    const found = matches(vm, list, args);
    return found.includes(undefined)
      ? unsettled("count", [list, ...args.values()], args.site, "number")
      : found.filter(Boolean).length;
  },
  __getitem__: (vm, list, args) => getItem(vm, list, args.get(0) ?? null, args.site),
};

/** What lists and sets share. */
export const MUTABLE_METHODS: Methods<Sequence> = {
  pop: (vm, list, args) => pop(vm, list, args.get(0) ?? -1, args.site),
  clear: (vm, list) => removeWhere(vm, list, () => ALWAYS),
  copy: (vm, list) => sequenceOf(vm, list.type, liveItems(vm, list)),
};

/** A `deque` is a list here, so its methods are among these. */
export const LIST_METHODS: Methods<Sequence> = {
  append: (vm, list, args) => {
    insertItems(vm, list, args.items());
    return null;
  },
  extend: (vm, list, args) => {
    for (const { value } of args.items()) insertItems(vm, list, itemsOf(vm, value, args.site));
    return null;
  },
  insert: (vm, list, args) => insert(vm, list, args.get(0) ?? null, args.get(1) ?? null),
  remove: (vm, list, args) => {
    let earlier = NEVER;
    const owners = list.items.values();
    return removeWhere(vm, list, (value) => {
      const item = owners.next().value;
      const isEqual = and(
        item?.when ?? ALWAYS,
        item?.repeats ? openCondition() : equals(vm, value, args.get(0) ?? null, args.site),
      );
      const isFirst = and(isEqual, not(earlier));
      earlier = or(earlier, isEqual);
      return isFirst;
    });
  },
  reverse: (vm, list) => reorder(vm, list, (items) => items.toReversed()),
  sort: (vm, list, args) => reorder(vm, list, (items) => sortItems(vm, items, args)),
  appendleft: (vm, list, args) => insert(vm, list, 0, args.get(0) ?? null),
  popleft: (vm, list, args) => pop(vm, list, 0, args.site),
  rotate: (vm, list) => reorder(vm, list, inUnknownOrder),
};
