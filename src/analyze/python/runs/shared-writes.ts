import { and, implies, openCondition } from "../../../conditions/condition.ts";
import type { Scope } from "../evaluate/scope.ts";
import { override } from "../values/choice.ts";
import { hashOf, isVague, putEntry } from "../values/dict.ts";
import { withCondition } from "../values/item.ts";
import { loosened } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import {
  Choice,
  Dict,
  type Entry,
  Instance,
  isPrimitive,
  type Item,
  PyClass,
  Sequence,
  type Value,
} from "../values/value.ts";
import { type Contents, type Holder, variablesOf } from "./holder.ts";

/** What a run has left in something that outlives it. A later run may find it there, or not. */
export interface SharedWrite {
  readonly holder: Holder;
  /** The variable, attribute or hash of the key. Missing for the holder's items at large. */
  readonly name: string | undefined;
  /** The key, in a dict. */
  readonly key: Value;
  /** Missing where something was taken out or moved. */
  readonly value: Value | undefined;
}

function leavesOf(value: Value | undefined, without: ReadonlySet<Value> = new Set()): Set<Value> {
  const found = new Set<Value>(value === undefined || without.has(value) ? [] : [value]);
  for (const each of found) {
    if (!(each instanceof Choice)) continue;
    for (const inner of [...each.options.map((option) => option.value), each.fallback])
      if (inner !== undefined && !without.has(inner)) found.add(inner);
  }
  return found;
}

function addedValues(value: Value, old: Value | undefined): Value[] {
  return value === old ? [] : [...leavesOf(value, leavesOf(old))].filter((leaf) => !(leaf instanceof Choice));
}

function* sequenceWrites(holder: Sequence, old: readonly Item[]): Iterable<SharedWrite> {
  const place = { holder, name: undefined, key: null };
  if (old.some((item, index) => holder.items[index] !== item)) yield { ...place, value: undefined };
  const [keptItems, keptValues] = [new Set(old), new Set(old.map(({ value }) => value))];
  for (const item of holder.items) {
    if (keptItems.has(item)) continue;
    for (const value of leavesOf(item.value, isPrimitive(item.value) ? undefined : keptValues))
      if (!(value instanceof Choice)) yield { ...place, value };
  }
}

function* dictWrites(holder: Dict, old: ReadonlyMap<string, Entry>): Iterable<SharedWrite> {
  for (const [name, { key, when }] of old) {
    const now = holder.entries.get(name);
    if (!now || !implies(when, now.when)) yield { holder, name, key, value: undefined };
  }
  for (const [hash, { key, value: now }] of holder.entries) {
    const name = old.has(hash) || !isVague(hash) ? hash : undefined;
    for (const value of addedValues(now, old.get(hash)?.value)) yield { holder, name, key, value };
  }
}

function* variableWrites(holder: Scope | Instance | PyClass, before: Contents): Iterable<SharedWrite> {
  for (const [name, now] of variablesOf(holder))
    for (const value of addedValues(now, before.table?.get(name) as Value | undefined))
      yield { holder, name, key: null, value };
}

/** How the holder differs from what it held before. */
export function writesTo(holder: Holder, before: Contents): SharedWrite[] {
  if (holder instanceof Sequence) return [...sequenceWrites(holder, before.items ?? [])];
  const rest = "rest" in holder && holder.rest !== before.rest ? holder.rest : undefined;
  return [
    ...(rest ? [{ holder, name: undefined, key: rest, value: rest }] : []),
    ...(holder instanceof Dict
      ? dictWrites(holder, before.table as ReadonlyMap<string, Entry>)
      : variableWrites(holder, before)),
  ];
}

function joinIntoDict(dict: Dict, { name, key, value }: SharedWrite): void {
  const hash = name ?? hashOf(key);
  const old = dict.entries.get(hash);
  const when = openCondition();
  if (value === undefined) {
    if (old) dict.entries.set(hash, withCondition(old, and(old.when, when)));
  } else if (key instanceof Unknown && key === value) dict.rest = key;
  else putEntry(dict, { key, value, when, repeats: true }, hash);
}

/** Makes the holder hold what it did, or what was written. */
export function join(write: SharedWrite): void {
  const { holder, name, value } = write;
  if (holder instanceof Dict) joinIntoDict(holder, write);
  else if (holder instanceof Sequence) {
    if (value === undefined) holder.items = loosened(holder.items);
    else holder.items.push({ value, when: openCondition(), repeats: true });
  } else if (name !== undefined && value !== undefined) {
    const variables = variablesOf(holder);
    variables.set(name, override(openCondition(), value, variables.get(name)));
  } else if (holder instanceof Instance && value instanceof Unknown) holder.rest = value;
}
