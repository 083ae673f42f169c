import { LIMITS } from "../../../base/limits.ts";
import { and, approximateCondition, NEVER, not, openCondition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import { branch, choose, forEachCombination, forEachOption, narrow, override } from "../values/choice.ts";
import { lookUp, removeEntry, setEntry } from "../values/dict.ts";
import { escape } from "../values/escape.ts";
import { withCondition, withValue } from "../values/item.ts";
import { certain, insertItems, isCertain, liveItems, loosened, sequenceOf } from "../values/sequence.ts";
import { equalsConstant } from "../values/truth.ts";
import { derive, derivedKey, Unknown } from "../values/unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  type Item,
  Native,
  PyClass,
  Sequence,
  Text,
  unwrapped,
  type Value,
} from "../values/value.ts";
import { storeInUnknown } from "./attributes.ts";
import { callMethod, callWith } from "./calls.ts";
import { raiseIfCaught } from "./exceptions.ts";
import { anyItem, itemsOf } from "./iteration.ts";

export class SliceValue extends Native {
  readonly typeName = "slice";
  constructor(readonly bounds: readonly [lower: Value, upper: Value, step: Value]) {
    super();
  }

  /** The selected elements; `undefined` when a bound is unknown. */
  apply<Element>(elements: readonly Element[]): Element[] | undefined {
    if (!this.bounds.every((bound) => bound === null || typeof bound === "number")) return undefined;
    const [lower, upper, step] = this.bounds.map((bound) => (typeof bound === "number" ? bound : undefined));
    if (step === undefined || step > 0)
      return elements.slice(lower, upper).filter((_, index) => index % (step ?? 1) === 0);
    if (lower !== undefined || upper !== undefined) return undefined;
    return elements.toReversed().filter((_, index) => index % step === 0);
  }
}

function unknownItem(source: Value, key: Value, site: Span): Value {
  const operands = key instanceof SliceValue ? [source, ...key.bounds] : [source, key];
  const unique =
    key instanceof SliceValue &&
    (source instanceof Text ? source.parts : [source]).every((part) => part instanceof Unknown && part.unique);
  const type = typeof source === "string" || source instanceof Text ? "str" : undefined;
  return derive({ operation: "item", name: key instanceof SliceValue ? "slice" : "", operands }, site, {
    unique,
    type,
  });
}

/** The position in `items` that an index surely means. */
export function positionOf(items: readonly Item[], index: Value): number | undefined {
  if (typeof index !== "number" && typeof index !== "boolean") return undefined;
  const position = Number(index) < 0 ? items.length + Number(index) : Number(index);
  const passed = Number(index) < 0 ? items.slice(position) : items.slice(0, position + 1);
  return position >= 0 && position < items.length && passed.every(isCertain) ? position : undefined;
}

function sequenceItem(vm: Interpreter, sequence: Sequence, key: Value, site: Span): Value {
  const direct = typeof key === "number" && sequence.creation.epoch === vm.epoch ? sequence.items[key] : undefined;
  if (direct) vm.countItems(sequence.items.length);
  if (direct && sequence.items.every(isCertain)) return narrow(vm, direct.value);
  const items = liveItems(vm, sequence);
  if (key instanceof SliceValue) {
    const [lower, upper, step] = key.bounds;
    const dropsCertainStart =
      upper === null &&
      step === null &&
      (lower === null || (typeof lower === "number" && lower >= 0 && items.slice(0, lower).every(isCertain)));
    return sequenceOf(
      vm,
      sequence.type,
      (dropsCertainStart || items.every(isCertain) ? key.apply(items) : undefined) ?? loosened(items),
    );
  }
  const position = positionOf(items, key);
  if (position !== undefined) return narrow(vm, items[position]?.value ?? null);
  const isExact = items.every(isCertain);
  if (isExact && key instanceof Unknown && items.length > 0 && items.length <= LIMITS.options) {
    const options = items.map(({ value }, index) => ({ when: equalsConstant(vm, key, index), value }));
    const possible = options.filter((option) => vm.decide(option.when) !== false);
    if (possible.length > 0) return choose(vm, possible);
  }
  if (isExact && typeof key === "number") return raiseIfCaught(vm, "IndexError", site);
  // A fixed position holds one item, so that another fixed position cannot hold it too.
  return anyItem(vm, items, site, typeof key === "number" ? approximateCondition : openCondition);
}

/** `dict[key]`, with what to give where the key is missing. */
export function dictItem(
  vm: Interpreter,
  dict: Dict,
  key: Value,
  site: Span,
  missing: (() => Value) | undefined,
): Value {
  const { options, found } = lookUp(vm, dict, key, site);
  const possible = options.filter((option) => vm.decide(option.when) !== false);
  const present = (): Value => narrow(vm, choose(vm, possible));
  if (missing) return branch(vm, found, present, missing);
  return possible.length > 0 ? present() : raiseIfCaught(vm, "KeyError", site);
}

function itemOfOption(vm: Interpreter, holder: Value, key: Value, site: Span): Value {
  const own = holder instanceof Instance ? callMethod(vm, holder, "__getitem__", [key], site) : undefined;
  if (own !== undefined) return own;
  const source = unwrapped(holder);
  if (source instanceof Sequence) return sequenceItem(vm, source, unwrapped(key), site);
  if (source instanceof Dict) {
    const { factory } = source;
    if (factory === undefined) return dictItem(vm, source, key, site, undefined);
    return dictItem(vm, source, key, site, () => {
      const made = callWith(vm, factory, [], site);
      setEntry(vm, source, key, made);
      return made;
    });
  }
  if (source instanceof PyClass) {
    if (!source.members) return source;
    return (
      source.members.find((member) => member.attributes.get("name") === key) ??
      anyItem(vm, source.members.map(certain), site)
    );
  }
  let found: Value | undefined;
  if (source instanceof Native) found = source.item?.(vm, key, site);
  else if (typeof source === "string") {
    if (key instanceof SliceValue) found = key.apply(Array.from(source))?.join("");
    else if (typeof key === "number") found = Array.from(source).at(key);
  }
  return narrow(vm, found === undefined ? unknownItem(source, key, site) : found);
}

export function getItem(vm: Interpreter, holder: Value, key: Value, site: Span): Value {
  if (!(holder instanceof Choice || key instanceof Choice)) return itemOfOption(vm, holder, key, site);
  return forEachOption(vm, holder, (source) =>
    forEachOption(vm, key, (option) => itemOfOption(vm, source, option, site)),
  );
}

/** Takes out the item at a position, or any one item when the position is unknown. */
export function removeItem(vm: Interpreter, sequence: Sequence, position: number | undefined): void {
  const { when, repeats } = vm.write(sequence);
  const item = position === undefined ? undefined : sequence.items[position];
  if (position === undefined || !item || repeats) sequence.items = loosened(sequence.items);
  else {
    const left = and(item.when, not(when));
    sequence.items.splice(position, 1, ...(left === NEVER ? [] : [withCondition(item, left)]));
  }
}

function setInSequence(vm: Interpreter, sequence: Sequence, key: Value, value: Value, site: Span): void {
  if (key instanceof SliceValue) {
    removeItem(vm, sequence, undefined);
    insertItems(vm, sequence, itemsOf(vm, value, site));
    return;
  }
  const { when } = vm.write(sequence);
  const position = positionOf(sequence.items, key);
  const item = position === undefined ? undefined : sequence.items[position];
  if (position !== undefined && item) sequence.items[position] = withValue(item, override(when, value, item.value));
  else {
    // The length stays, and any item may be the one replaced.
    escape(vm, [value]);
    const stand = new Unknown("may have been replaced at an unknown position", site, {
      mayHoldComponents: value instanceof Unknown && value.mayHoldComponents,
    });
    if (sequence.items.length <= LIMITS.options)
      sequence.items = sequence.items.map((old) => withValue(old, override(openCondition(), stand, old.value)));
  }
}

/** Sets the item, or deletes it when there is no value. */
export function storeItem(vm: Interpreter, holder: Value, index: Value, value: Value | undefined, site: Span): void {
  vm.watcher?.applying?.({ kind: "store", name: "", operands: [holder, index], site });
  forEachOption(vm, holder, (option) =>
    forEachCombination(vm, [index], ([key = null]) => {
      vm.watcher?.stored?.(option, key, value, site);
      const [method, values] = value === undefined ? ["__delitem__", [key]] : ["__setitem__", [key, value]];
      if (option instanceof Instance && callMethod(vm, option, method, values, site) !== undefined) return null;
      const target = unwrapped(option);
      if (value === undefined) {
        if (target instanceof Dict) removeEntry(vm, target, key);
        else if (target instanceof Sequence) removeItem(vm, target, positionOf(target.items, key));
      } else if (target instanceof Dict) setEntry(vm, target, key, value);
      else if (target instanceof Sequence) setInSequence(vm, target, key, value, site);
      else if (target instanceof Native && target.setItem) target.setItem(vm, key, value, site);
      else if (target instanceof Unknown)
        storeInUnknown(vm, target, derivedKey({ operation: "item", name: "", operands: [target, key] }), value);
      else escape(vm, [value]);
      return null;
    }),
  );
}
