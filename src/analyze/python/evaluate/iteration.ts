import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, type Condition, not, openCondition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import { choose, optionsOf } from "../values/choice.ts";
import { liveEntries } from "../values/dict.ts";
import { escape } from "../values/escape.ts";
import { withCondition } from "../values/item.ts";
import { anyElement, certain, liveItems } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  type Item,
  Native,
  PyClass,
  Sequence,
  unwrapped,
  type Value,
} from "../values/value.ts";
import { callMethod } from "./calls.ts";

/** What iterating over the value gives on the present path. */
export function itemsOf(vm: Interpreter, given: Value, site: Span): readonly Item[] {
  if (given instanceof Choice) {
    const items: Item[] = [];
    for (const option of optionsOf(vm, given)) {
      vm.assuming(option.when, () => {
        for (const item of itemsOf(vm, option.value, site))
          items.push(withCondition(item, and(item.when, option.when)));
      });
    }
    return items;
  }
  const iterator = given instanceof Instance ? callMethod(vm, given, "__iter__", [], site) : undefined;
  if (iterator !== undefined && !(iterator instanceof Instance)) return itemsOf(vm, iterator, site);
  const value = unwrapped(given);
  if (value instanceof Sequence) return liveItems(vm, value);
  if (value instanceof Dict) {
    const keys = liveEntries(vm, value).map(({ key, when, repeats }) => ({ value: key, when, repeats }));
    return value.rest ? [...keys, anyElement(value.rest, site)] : keys;
  }
  if (typeof value === "string" && value.length <= LIMITS.collectionSize) return Array.from(value, certain);
  if (value instanceof PyClass && value.members) return value.members.map(certain);
  if (value instanceof Native && value.iterate) return value.iterate(vm, site);
  if (value instanceof Unknown) return [anyElement(value, site), ...(value.added ?? [])];
  if (value instanceof Instance && value.cls.definition && !value.cls.unknownBase)
    return [anyElement(vm.unfollowed(site), site)];
  return value === null ? [] : [anyElement(value, site)];
}

/** Any one of the items. `isPicked` gives the question that decides on each. */
export function anyItem(
  vm: Interpreter,
  items: readonly Item[],
  site: Span,
  isPicked: () => Condition = openCondition,
): Value {
  if (items.length === 0 || items.length > LIMITS.options) {
    const mayHoldComponents =
      escape(
        vm,
        items.map((item) => item.value),
      ).length > 0;
    return new Unknown("is taken from a position that is not known", site, { mayHoldComponents, varies: true });
  }
  let others: Condition = ALWAYS;
  const options = items.map((item, index) => {
    const picked = index === items.length - 1 ? ALWAYS : isPicked();
    const when = and(others, picked);
    others = and(others, not(picked));
    // Two picks from an unknown collection need not be the same element.
    const source = item.repeats && item.value instanceof Unknown ? item.value : undefined;
    return { when, value: source ? anyElement(source, site).value : item.value };
  });
  return choose(vm, options);
}
