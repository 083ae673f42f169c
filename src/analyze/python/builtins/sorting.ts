import type { Arguments } from "../evaluate/arguments.ts";
import { callWith } from "../evaluate/calls.ts";
import { ordering } from "../evaluate/comparison.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { narrow } from "../values/choice.ts";
import { isCertain } from "../values/sequence.ts";
import { isScalar, type Item, type Value } from "../values/value.ts";
import { inUnknownOrder, someItem } from "./item-walk.ts";
import { afford, unsettled } from "./native.ts";

/** `undefined` when the order is not known. */
function ordered(vm: Interpreter, items: readonly Item[], args: Arguments, descending: Value): Item[] | undefined {
  const key = args.get(undefined, "key") ?? null;
  if (typeof descending !== "boolean" || items.some((item) => item.repeats) || !afford(vm, items.length))
    return undefined;
  const keyed = items.map((item) => {
    let rank = item.value;
    vm.assuming(item.when, () => (rank = narrow(vm, key === null ? rank : callWith(vm, key, [rank], args.site))));
    return { item, rank };
  });
  let isKnown = true;
  keyed.sort((a, b) => {
    const sign = ordering(vm, a.rank, b.rank);
    isKnown &&= sign !== undefined;
    return (sign ?? 0) * (descending ? -1 : 1);
  });
  return isKnown ? keyed.map(({ item }) => item) : undefined;
}

/** Takes `key` and `reverse` from the arguments. */
export function sortItems(vm: Interpreter, items: readonly Item[], args: Arguments): Item[] {
  return ordered(vm, items, args, args.get(undefined, "reverse") ?? false) ?? inUnknownOrder(items);
}

/** `min` or `max`. */
export function extreme(vm: Interpreter, name: "min" | "max", args: Arguments): Value {
  const [only] = args.positional;
  const items = only !== undefined && args.items().length === 1 ? itemsOf(vm, only, args.site) : args.items();
  const fallback = args.get(undefined, "default");
  if (items.length === 0 && fallback !== undefined) return fallback;
  const [first] = (items.every(isCertain) ? ordered(vm, items, args, name === "max") : undefined) ?? [];
  if (first) return first.value;
  return items.every(({ value }) => isScalar(value))
    ? unsettled(name, args.values(), args.site)
    : someItem(vm, items, args.site);
}
