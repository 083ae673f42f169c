// V8 gives the result of each `{ ...item }` in the source a shape of its own, and code that meets many shapes is slow.
import type { Condition } from "../../../conditions/condition.ts";
import type { Entry, Item, Value } from "./value.ts";

/** Of an entry, an entry; of anything else, a plain item. */
export type Copy<Original extends Item> = Original extends Entry ? Entry : Item;

function copyOf<Original extends Item>(item: Original, value: Value, when: Condition): Copy<Original> {
  const { repeats } = item;
  return ("key" in item ? { key: item.key, value, when, repeats } : { value, when, repeats }) as Copy<Original>;
}

export function withCondition<Original extends Item>(item: Original, when: Condition): Copy<Original> {
  return copyOf(item, item.value, when);
}

export function withValue<Original extends Item>(item: Original, value: Value): Copy<Original> {
  return copyOf(item, value, item.when);
}
