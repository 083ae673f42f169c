import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, type Condition, NEVER, openCondition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import { narrow } from "./choice.ts";
import { escape } from "./escape.ts";
import { type Copy, withCondition } from "./item.ts";
import { deriveFresh, Unknown } from "./unknown.ts";
import { type Item, Sequence, type Value } from "./value.ts";

export function certain(value: Value): Item {
  return { value, when: ALWAYS, repeats: false };
}

export function isCertain(item: Item): boolean {
  return item.when === ALWAYS && !item.repeats;
}

export function makeSequence(vm: Interpreter, type: Sequence["type"], values: readonly Value[]): Sequence {
  return new Sequence(type, values.map(certain), vm.creation());
}

export function sequenceOf(vm: Interpreter, type: Sequence["type"], items: readonly Item[]): Sequence {
  return new Sequence(type, items.length > LIMITS.collectionSize ? truncated(vm, items) : items.slice(), vm.creation());
}

function truncated(vm: Interpreter, items: readonly Item[]): Item[] {
  const kept = LIMITS.collectionSize / 2;
  const mayHoldComponents =
    escape(
      vm,
      items.slice(kept).map((item) => item.value),
    ).length > 0;
  const value = new Unknown("is in a collection that is too large", vm.frame.statement, {
    mayHoldComponents,
    varies: true,
  });
  return [...items.slice(0, kept), { value, when: ALWAYS, repeats: true }];
}

/** Stands for all the items of something unknown. */
export function anyElement(source: Value, site: Span | undefined): Item {
  const value = deriveFresh({ operation: "element", name: "", operands: [source] }, site, { varies: true });
  return { value, when: ALWAYS, repeats: true };
}

/** The items that are possible on the present path; those that it makes certain lose their condition. */
export function onPath<Kept extends Item>(vm: Interpreter, items: Iterable<Kept>): (Kept | Copy<Kept>)[] {
  const kept: (Kept | Copy<Kept>)[] = [];
  for (const item of items) {
    if (item.when !== ALWAYS) vm.steps++;
    const known = vm.decide(item.when);
    if (known === undefined || item.when === ALWAYS) kept.push(item);
    else if (known) kept.push(withCondition(item, ALWAYS));
  }
  vm.countItems(kept.length);
  return kept;
}

export function liveItems(vm: Interpreter, sequence: Sequence): Item[] {
  vm.noteRead(sequence.creation, sequence);
  return onPath(vm, sequence.items);
}

/** The values of the items, when each is there exactly once. */
export function exactValues(vm: Interpreter, items: readonly Item[]): Value[] | undefined {
  return items.every(isCertain) ? items.map((item) => narrow(vm, item.value)) : undefined;
}

/** The same items, each of which may or may not be there. */
export function loosened<Kept extends Item>(items: readonly Kept[], within: Condition = ALWAYS): Copy<Kept>[] {
  return items.map((item) => withCondition(item, and(and(item.when, within), openCondition())));
}

export function insertItems(
  vm: Interpreter,
  sequence: Sequence,
  items: readonly Item[],
  index = sequence.items.length,
): void {
  const { when, repeats } = vm.write(sequence);
  const added = items.map((item) => ({
    value: item.value,
    when: and(item.when, when),
    repeats: repeats || item.repeats,
  }));
  for (const item of index === sequence.items.length ? added : [...added, ...sequence.items.splice(index)])
    if (item.when !== NEVER) sequence.items.push(item);
  if (sequence.items.length > LIMITS.collectionSize) sequence.items = truncated(vm, sequence.items);
}
