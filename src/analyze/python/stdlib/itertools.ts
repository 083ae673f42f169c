import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { Endless } from "../builtins/endless.ts";
import { eachItem, someItem } from "../builtins/item-walk.ts";
import { mapRows } from "../builtins/iterables.ts";
import { afford, overOptions, unfollowedCall } from "../builtins/native.ts";
import { zip } from "../builtins/zip.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { getItem, SliceValue } from "../evaluate/items.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import { operate } from "../evaluate/operators.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { exactValues, insertItems, makeSequence, sequenceOf } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import { type Item, Native, type NativeBody, NativeFunction, type Value } from "../values/value.ts";

function chain(vm: Interpreter, sources: readonly Item[], site: Span): Value {
  const result = makeSequence(vm, "iterator", []);
  eachItem(vm, sources, site, (source) => insertItems(vm, result, itemsOf(vm, source, site)));
  return result;
}

class Chain extends Native {
  readonly typeName = "type";

  override call(vm: Interpreter, args: Arguments): Value {
    return chain(vm, args.items(), args.site);
  }

  override attribute(vm: Interpreter, name: string): Value | undefined {
    if (name !== "from_iterable") return undefined;
    return new NativeFunction(name, (_, args) => chain(vm, itemsOf(vm, args.get(0) ?? null, args.site), args.site));
  }
}

/** The rows of a product that `fits` allows, given the positions picked so far. */
function product(
  vm: Interpreter,
  columns: readonly (readonly Item[])[],
  site: Span,
  fits = (_picked: readonly number[], _next: number): boolean => true,
): Value {
  const size = columns.reduce((total, column) => total * Math.max(column.length, 1), 1);
  if (size > LIMITS.collectionSize || !afford(vm, size * columns.length)) {
    return sequenceOf(vm, "iterator", [
      {
        when: ALWAYS,
        repeats: true,
        value: makeSequence(
          vm,
          "tuple",
          columns.map((column) => someItem(vm, column, site)),
        ),
      },
    ]);
  }
  const rows = columns.reduce<number[][]>(
    (starts, column) =>
      starts.flatMap((start) => [...column.keys()].filter((at) => fits(start, at)).map((at) => [...start, at])),
    [[]],
  );
  const items = rows.map((row) => {
    const cells = row.flatMap((at, index) => columns[index]?.[at] ?? []);
    const value = makeSequence(
      vm,
      "tuple",
      cells.map((cell) => cell.value),
    );
    return {
      value,
      when: cells.reduce((all, cell) => and(all, cell.when), ALWAYS),
      repeats: cells.some((cell) => cell.repeats),
    };
  });
  return sequenceOf(vm, "iterator", items);
}

const MAX_ROW_LENGTH = 32;

function selections(name: string, fits: (picked: readonly number[], next: number) => boolean): NativeBody {
  return overOptions((vm, [source = null], args) => {
    const items = itemsOf(vm, source, args.site);
    const length = args.get(1, "r") ?? items.length;
    if (typeof length !== "number" || length > MAX_ROW_LENGTH || items.some((item) => item.repeats))
      return unfollowedCall(vm, name, args);
    return product(
      vm,
      Array.from({ length }, () => items),
      args.site,
      fits,
    );
  });
}

function zipLongest(vm: Interpreter, sources: readonly Value[], args: Arguments): Value {
  const columns = sources.map((source) => exactValues(vm, itemsOf(vm, source, args.site)));
  if (!columns.every((column) => column !== undefined)) return unfollowedCall(vm, "zip_longest", args);
  const fill = args.get(undefined, "fillvalue") ?? null;
  const length = Math.max(0, ...columns.map((column) => column.length));
  const row = (at: number): Value =>
    makeSequence(
      vm,
      "tuple",
      columns.map((column) => (at < column.length ? (column[at] ?? null) : fill)),
    );
  return makeSequence(
    vm,
    "iterator",
    Array.from({ length }, (_, at) => row(at)),
  );
}

function count(vm: Interpreter, args: Arguments): Value {
  const [start, step] = [args.get(0, "start") ?? 0, args.get(1, "step") ?? 1];
  return new Endless(vm.creation(), (position, site) =>
    position === undefined
      ? new Unknown("comes from a counter", site, { type: "number", varies: true })
      : operate(vm, "+", start, operate(vm, "*", step, position, site), site),
  );
}

function cycle(vm: Interpreter, args: Arguments): Value {
  const items = itemsOf(vm, args.get(0) ?? null, args.site);
  const values = exactValues(vm, items);
  return new Endless(vm.creation(), (position, site) =>
    values && position !== undefined ? (values[position % values.length] ?? null) : someItem(vm, items, site),
  );
}

export function itertoolsModule(): Value {
  const sliced = (vm: Interpreter, source: Value, bounds: SliceValue["bounds"], site: Span): Value =>
    getItem(vm, sequenceOf(vm, "iterator", itemsOf(vm, source, site)), new SliceValue(bounds), site);
  return new NativeModule("itertools", {
    chain: new Chain(),
    count,
    cycle,
    repeat: (vm, args) => {
      const [value = null, times] = [args.get(0, "object"), args.get(1, "times")];
      return times === undefined
        ? new Endless(vm.creation(), () => value)
        : operate(vm, "*", makeSequence(vm, "iterator", [value]), times, args.site);
    },
    product: overOptions((vm, sources, args) => {
      const length = args.get(undefined, "repeat") ?? 1;
      if (typeof length !== "number" || length > MAX_ROW_LENGTH) return unfollowedCall(vm, "product", args);
      const columns = sources.map((source) => itemsOf(vm, source, args.site));
      return product(vm, Array.from({ length }, () => columns).flat(), args.site);
    }),
    combinations: selections("combinations", (picked, next) => next > (picked.at(-1) ?? -1)),
    permutations: selections("permutations", (picked, next) => !picked.includes(next)),
    zip_longest: overOptions(zipLongest),
    starmap: overOptions((vm, [callee = null, rows = null], { site }) => mapRows(vm, callee, rows, site)),
    islice: overOptions((vm, [source = null, a = null, b, step = null], { site }) =>
      sliced(vm, source, b === undefined ? [null, a, null] : [a, b, step], site),
    ),
    pairwise: overOptions((vm, [source = null], { site }) =>
      zip(vm, [source, sliced(vm, source, [1, null, null], site)], site),
    ),
  });
}
