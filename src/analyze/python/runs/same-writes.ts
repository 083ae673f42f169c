import { partsOf } from "../values/parts.ts";
import { Unknown } from "../values/unknown.ts";
import { Choice, Dict, Instance, isPrimitive, Sequence, Text, type Value } from "../values/value.ts";
import type { SharedWrite } from "./shared-writes.ts";

/** Values that are made of more are taken to differ. */
const MAX_COMPARED = 5000;

/** All that tells a value from another, but for its conditions; `undefined` for a kind that only equals itself. */
function traitsOf(value: Value): { own: readonly unknown[]; parts: readonly Value[] } | undefined {
  if (value instanceof Unknown) {
    const { span, reason, type, mayHoldComponents, varies, unique, derivation } = value;
    const own = [span, reason, type, mayHoldComponents, varies, unique, derivation?.operation, derivation?.name];
    return { own, parts: [...(derivation?.operands ?? []), ...partsOf(value)] };
  }
  if (value instanceof Text) return { own: [], parts: value.parts };
  if (value instanceof Dict)
    return { own: [], parts: [...Array.from(value.entries.values(), ({ key }) => key), ...partsOf(value)] };
  if (value instanceof Sequence) return { own: [value.type], parts: partsOf(value) };
  if (value instanceof Choice) return { own: [], parts: partsOf(value) };
  const isPlain = value instanceof Instance && !value.payload;
  return isPlain ? { own: [value.cls, ...value.attributes.keys()], parts: partsOf(value) } : undefined;
}

/** Whether two runs have left the same things in the same places, so that other runs cannot tell them apart. */
export function areSameWrites(before: readonly SharedWrite[], after: readonly SharedWrite[]): boolean {
  const pending: [Value | undefined, Value | undefined][] = [];
  if (before.length !== after.length) return false;
  for (const [index, { holder, name, key, value }] of before.entries()) {
    const other = after[index];
    if (other?.holder !== holder || other.name !== name) return false;
    pending.push([key, other.key], [value, other.value]);
  }
  const counterparts = new Map<Value, Value>();
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair;
    if (a === b || (a !== undefined && counterparts.get(a) === b)) continue;
    if (a === undefined || b === undefined || isPrimitive(a) || isPrimitive(b) || a.constructor !== b.constructor)
      return false;
    const [old, fresh] = [traitsOf(a), traitsOf(b)];
    if (!old || !fresh || counterparts.set(a, b).size > MAX_COMPARED) return false;
    if (old.own.length !== fresh.own.length || old.parts.length !== fresh.parts.length) return false;
    if (old.own.some((trait, index) => trait !== fresh.own[index])) return false;
    old.parts.forEach((part, index) => pending.push([part, fresh.parts[index]]));
  }
  return true;
}
