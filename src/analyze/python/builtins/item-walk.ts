import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, NEVER, not, openCondition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { anyItem } from "../evaluate/iteration.ts";
import { forEachItem } from "../evaluate/loops.ts";
import type { Interpreter } from "../interpreter.ts";
import { withCondition } from "../values/item.ts";
import { certain, insertItems, makeSequence } from "../values/sequence.ts";
import { deriveFresh, Unknown } from "../values/unknown.ts";
import { isScalar, type Item, type Sequence, type Value } from "../values/value.ts";

/** A loop inside a modelled function, which leaves the caller's own loop alone. */
export function eachItem(vm: Interpreter, items: readonly Item[], site: Span, pass: (value: Value) => void): void {
  const { frame, path } = vm;
  const { loop } = frame;
  frame.loop = { broken: NEVER, continued: NEVER };
  forEachItem(vm, items, site, pass);
  frame.loop = loop;
  vm.path = path;
}

export function mapItems(
  vm: Interpreter,
  items: readonly Item[],
  site: Span,
  convert: (value: Value) => Value,
): Sequence {
  const result = makeSequence(vm, "iterator", []);
  eachItem(vm, items, site, (value) => {
    const converted = convert(value);
    if (vm.path !== NEVER) insertItems(vm, result, [certain(converted)]);
  });
  return result;
}

/** One of the items. Strings and numbers give an unknown, since two choices of them could seem to collide. */
export function someItem(vm: Interpreter, items: readonly Item[], site: Span): Value {
  if (!items.every(({ value }) => isScalar(value))) return anyItem(vm, items, site);
  const values = items.map((item) => item.value);
  const mayHoldComponents = values.some((value) => value instanceof Unknown && value.mayHoldComponents);
  return deriveFresh({ operation: "element", name: "", operands: values.slice(0, LIMITS.scalarOptions) }, site, {
    mayHoldComponents,
    varies: true,
  });
}

/** The same items, none of whose positions can be relied on. On a usual run they are all still there. */
export function inUnknownOrder(items: readonly Item[]): Item[] {
  const usual = items.length > 1 ? not(openCondition(true)) : ALWAYS;
  return items.map((item) => withCondition(item, and(item.when, usual)));
}
