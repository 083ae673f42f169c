import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, anyOf, type Condition, NEVER, not, openCondition, or } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { Arguments } from "../evaluate/arguments.ts";
import { call, callMethod, callWith } from "../evaluate/calls.ts";
import { raiseIfCaught } from "../evaluate/exceptions.ts";
import { removeItem } from "../evaluate/items.ts";
import { anyItem, itemsOf } from "../evaluate/iteration.ts";
import { operate } from "../evaluate/operators.ts";
import type { Interpreter } from "../interpreter.ts";
import { branch, choose, forEachOption, fromCondition } from "../values/choice.ts";
import { hashOf, isVague } from "../values/dict.ts";
import { withValue } from "../values/item.ts";
import { anyElement, certain, insertItems, isCertain, makeSequence, sequenceOf } from "../values/sequence.ts";
import { truthOf } from "../values/truth.ts";
import { computed, deriveFresh, Unknown } from "../values/unknown.ts";
import {
  Dict,
  Instance,
  type Item,
  type NativeBody,
  type Option,
  PyClass,
  Sequence,
  Text,
  unwrapped,
  type Value,
} from "../values/value.ts";
import { Endless } from "./endless.ts";
import { eachItem, mapItems, someItem } from "./item-walk.ts";
import { afford, allNumbers, overOptions, unsettled } from "./native.ts";
import { extreme, sortItems } from "./sorting.ts";
import { zip } from "./zip.ts";

function range(vm: Interpreter, given: readonly Value[], { site }: Arguments): Value {
  const bounds = given.map(unwrapped);
  if (allNumbers(bounds)) {
    const [start = 0, stop = 0, step = 1] = bounds.length === 1 ? [0, ...bounds] : bounds;
    const length = Math.max(Math.ceil((stop - start) / step), 0);
    if (length <= LIMITS.collectionSize && afford(vm, length))
      return makeSequence(
        vm,
        "tuple",
        Array.from({ length }, (_, index) => start + index * step),
      );
  }
  const value = deriveFresh({ operation: "element", name: "", operands: [computed("range", bounds, site)] }, site, {
    type: "number",
    varies: true,
  });
  return sequenceOf(vm, "tuple", [{ value, when: ALWAYS, repeats: true }]);
}

function enumerate(vm: Interpreter, [source]: readonly Value[], args: Arguments): Value {
  const start = args.get(1, "start") ?? 0;
  let isExact = true;
  const items = itemsOf(vm, source ?? args.get(0, "iterable") ?? null, args.site).map((item, position) => {
    isExact &&= !item.repeats;
    const index = isExact
      ? operate(vm, "+", start, position, args.site)
      : deriveFresh({ operation: "operator", name: "enumerate", operands: [item.value, start, position] }, args.site, {
          type: "number",
          varies: true,
        });
    isExact &&= isCertain(item);
    return withValue(item, makeSequence(vm, "tuple", [index, item.value]));
  });
  return sequenceOf(vm, "iterator", items);
}

function length(vm: Interpreter, [given = null]: readonly Value[], { site }: Arguments): Value {
  const own = given instanceof Instance ? callMethod(vm, given, "__len__", [], site) : undefined;
  if (own !== undefined) return own;
  const value = unwrapped(given);
  if (typeof value === "string") return Array.from(value).length;
  if (value instanceof Sequence || value instanceof Dict || (value instanceof PyClass && value.members)) {
    const items = itemsOf(vm, value, site);
    const mayCoincide =
      items.length > 1 &&
      (value instanceof Dict || (value instanceof Sequence && value.type === "set")) &&
      items.some((item) => isVague(hashOf(item.value)));
    if (items.every(isCertain) && !mayCoincide && !vm.frame.loop.growing?.includes(value)) return items.length;
  }
  const varies = vm.repetition !== undefined || vm.epoch > 0;
  const result =
    value instanceof Text || (value instanceof Unknown && !value.added)
      ? computed("len", [value], site, "number")
      : deriveFresh({ operation: "operator", name: "len", operands: [value] }, site, { type: "number", varies });
  if (
    result instanceof Unknown &&
    !result.questions &&
    !vm.frame.loop.growing?.includes(value) &&
    (value instanceof Sequence || value instanceof Dict || value instanceof Unknown)
  ) {
    const truth = truthOf(vm, value);
    result.questions = { truth, equalities: new Map(), otherTrue: truth, otherFalse: not(truth) };
  }
  return result;
}

/** When an item is there at least once. */
function presence(item: Item): Condition {
  return item.repeats && item.when === ALWAYS ? openCondition() : item.when;
}

function anyIs(wanted: boolean, name: string): NativeBody {
  return (vm, args) => {
    const source = args.get(0) ?? null;
    if (source instanceof Unknown && !source.added) return computed(name, [source], args.site, "bool");
    const found = anyOf(
      itemsOf(vm, source, args.site).map((item) =>
        and(presence(item), wanted ? truthOf(vm, item.value) : not(truthOf(vm, item.value))),
      ),
    );
    return fromCondition(vm, wanted ? found : not(found));
  };
}

function next(vm: Interpreter, [source = null, fallback]: readonly Value[], { site }: Arguments): Value {
  if (source instanceof Endless) return source.advance(vm, site);
  const own = source instanceof Instance ? callMethod(vm, source, "__next__", [], site) : undefined;
  if (own !== undefined) return own;
  const items = source instanceof Sequence ? itemsOf(vm, source, site) : [anyElement(source, site)];
  const options: Option[] = [];
  let found = NEVER;
  for (const item of items) {
    if (found === ALWAYS || options.length > LIMITS.options) break;
    const here = presence(item);
    options.push({ when: and(here, not(found)), value: item.repeats ? someItem(vm, [item], site) : item.value });
    found = or(found, here);
  }
  if (source instanceof Sequence) removeItem(vm, source, source.items[0] && isCertain(source.items[0]) ? 0 : undefined);
  if (options.length > LIMITS.options) return anyItem(vm, items, site);
  if (fallback !== undefined)
    return branch(
      vm,
      found,
      () => choose(vm, options),
      () => fallback,
    );
  return options.length > 0 ? choose(vm, options) : raiseIfCaught(vm, "StopIteration", site);
}

function filter(vm: Interpreter, [test = null, source = null]: readonly Value[], { site }: Arguments): Value {
  const result = makeSequence(vm, "iterator", []);
  eachItem(vm, itemsOf(vm, source, site), site, (value) => {
    vm.assuming(truthOf(vm, test === null ? value : callWith(vm, test, [value], site)), () =>
      insertItems(vm, result, [certain(value)]),
    );
  });
  return result;
}

/** `callee(*source)`. */
export function callWithItems(vm: Interpreter, callee: Value, source: Value, site: Span): Value {
  const args = new Arguments(site);
  for (const item of itemsOf(vm, source, site)) args.add(item, site);
  return call(vm, callee, args);
}

/** Calls the function with each row's items as its arguments. */
export function mapRows(vm: Interpreter, callee: Value, rows: Value, site: Span): Value {
  return mapItems(vm, itemsOf(vm, rows, site), site, (row) =>
    forEachOption(vm, row, (option) => callWithItems(vm, callee, option, site)),
  );
}

function sum(vm: Interpreter, [source = null]: readonly Value[], args: Arguments): Value {
  const start = args.get(1, "start") ?? 0;
  const items = itemsOf(vm, source, args.site);
  if (start instanceof Sequence) {
    const result = sequenceOf(vm, start.type, itemsOf(vm, start, args.site));
    eachItem(vm, items, args.site, (value) => insertItems(vm, result, itemsOf(vm, value, args.site)));
    return result;
  }
  if (!items.every(isCertain) || !afford(vm, items.length)) return unsettled("sum", [source, start], args.site);
  return items.reduce((total: Value, item) => operate(vm, "+", total, item.value, args.site), start);
}

export function iterableFunctions(): Record<string, NativeBody> {
  return {
    range: overOptions((vm, bounds, args) => {
      const numbers = range(vm, bounds, args);
      if (numbers instanceof Sequence) numbers.isView = true;
      return numbers;
    }),
    enumerate: overOptions(enumerate),
    len: overOptions(length),
    zip: overOptions((vm, sources, { site }) => zip(vm, sources, site)),
    map: overOptions((vm, [callee = null, ...sources], { site }) => {
      const [only = null] = sources;
      if (sources.length > 1) return mapRows(vm, callee, zip(vm, sources, site), site);
      return mapItems(vm, itemsOf(vm, only, site), site, (value) => callWith(vm, callee, [value], site));
    }),
    filter: overOptions(filter),
    sorted: overOptions((vm, [source = null], args) =>
      sequenceOf(vm, "list", sortItems(vm, itemsOf(vm, source, args.site), args)),
    ),
    reversed: overOptions((vm, [source = null], { site }) =>
      sequenceOf(vm, "iterator", itemsOf(vm, source, site).toReversed()),
    ),
    iter: overOptions((vm, [source = null], { site }) => {
      const isIterator = (source instanceof Sequence && source.type === "iterator") || source instanceof Endless;
      return isIterator ? source : sequenceOf(vm, "iterator", itemsOf(vm, source, site));
    }),
    next: overOptions(next),
    any: anyIs(true, "any"),
    all: anyIs(false, "all"),
    sum: overOptions(sum),
    min: (vm, args) => extreme(vm, "min", args),
    max: (vm, args) => extreme(vm, "max", args),
  };
}
