import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, type Condition, NEVER, not, openCondition, or } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { equals } from "../evaluate/comparison.ts";
import type { Interpreter } from "../interpreter.ts";
import { forEachOption, override } from "./choice.ts";
import { escape } from "./escape.ts";
import { withCondition, withValue } from "./item.ts";
import { loosened, onPath } from "./sequence.ts";
import { truthOf } from "./truth.ts";
import { computed, derive, deriveFresh, identityOf, Unknown } from "./unknown.ts";
import { Choice, Dict, type Entry, isPrimitive, type Option, Sequence, Text, unwrapped, type Value } from "./value.ts";

/** Starts the hash of every key but a plain string. */
const MARK = "\x01";

/** Equal for keys that are surely equal. It holds `\0` when the key is not fully known. */
export function hashOf(given: Value): string {
  const key = unwrapped(given);
  return typeof key === "string" && !key.startsWith(MARK) ? key : MARK + spellingOf(key, LIMITS.collectionSize);
}

function spellingOf(given: Value, room: number): string {
  const key = unwrapped(given);
  if (isPrimitive(key)) return typeof key === "string" ? `'${key}` : String(key === null ? key : Number(key));
  if (key instanceof Unknown) return `\0${key.key}`;
  if (key instanceof Text) return key.parts.map((part) => spellingOf(part, room)).join("+");
  // The items share the room, which bounds the work on tuples that repeat one another.
  if (key instanceof Sequence && key.items.length < room)
    return `(${key.items.map((item) => spellingOf(item.value, room / (key.items.length + 1))).join()})`;
  return (key instanceof Choice || key instanceof Sequence ? "\0" : "") + identityOf(key);
}

export function isVague(hash: string): boolean {
  return hash.includes("\0");
}

export function makeDict(vm: Interpreter, pairs?: Iterable<readonly [Value, Value]>): Dict {
  const dict = new Dict(vm.creation());
  if (pairs) for (const [key, value] of pairs) putEntry(dict, { key, value, when: ALWAYS, repeats: false });
  return dict;
}

export function liveEntries(vm: Interpreter, dict: Dict): Entry[] {
  vm.noteRead(dict.creation, dict);
  return onPath(vm, dict.entries.values());
}

export function putEntry(dict: Dict, entry: Entry, hash = hashOf(entry.key)): void {
  const old = dict.entries.get(hash);
  const vague = isVague(hash);
  dict.hasVagueKeys ||= vague;
  // Writing one known key again and again still leaves one entry.
  const repeats = entry.repeats && vague;
  const value = old ? override(entry.when, entry.value, old.value) : entry.value;
  dict.entries.set(hash, { key: entry.key, value, when: or(old?.when ?? NEVER, entry.when), repeats });
}

/** A key that is not known may be one of those that are there. */
function overwriteEqualKeys(vm: Interpreter, dict: Dict, key: Unknown, value: Value): void {
  const site = vm.frame.statement;
  if (!site || dict.entries.size > LIMITS.scalarOptions) return;
  for (const [hash, entry] of dict.entries) {
    const replaced = isVague(hash) ? NEVER : and(vm.path, equals(vm, key, entry.key, site));
    if (replaced !== NEVER && isPrimitive(entry.value))
      dict.entries.set(hash, withValue(entry, override(replaced, value, entry.value)));
  }
}

function setOneEntry(vm: Interpreter, dict: Dict, key: Value, value: Value): null {
  const { when, repeats } = vm.write(dict);
  if (vm.epoch === 0 && !vm.repetition && key instanceof Unknown) overwriteEqualKeys(vm, dict, key, value);
  putEntry(dict, { key, value, when, repeats });
  return null;
}

export function setEntry(vm: Interpreter, dict: Dict, key: Value, value: Value): void {
  if (key instanceof Choice) forEachOption(vm, key, (option) => setOneEntry(vm, dict, option, value));
  else setOneEntry(vm, dict, key, value);
}

export function mergeEntries(vm: Interpreter, dict: Dict, source: Dict): void {
  const { when, repeats } = vm.write(dict);
  if (source.rest) mergeUnknown(vm, dict, source.rest);
  for (const entry of liveEntries(vm, source))
    putEntry(dict, {
      key: entry.key,
      value: entry.value,
      when: and(entry.when, when),
      repeats: repeats || entry.repeats,
    });
}

/** An unknown mapping may add keys, and replace the values of those that are there. */
export function mergeUnknown(vm: Interpreter, dict: Dict, source: Unknown): void {
  vm.write(dict);
  dict.rest = source;
  if (dict.entries.size > LIMITS.options) return;
  for (const [hash, entry] of dict.entries) {
    const replaced = truthOf(vm, computed("in", [entry.key, source], source.span, "bool"));
    const replacement = derive({ operation: "item", name: "", operands: [source, entry.key] }, source.span);
    dict.entries.set(hash, withValue(entry, override(replaced, replacement, entry.value)));
  }
}

export function copyDict(vm: Interpreter, source: Dict): Dict {
  const copy = makeDict(vm);
  mergeEntries(vm, copy, source);
  copy.factory = source.factory;
  return copy;
}

/** Without a key, removes every entry. */
export function removeEntry(vm: Interpreter, dict: Dict, key?: Value): void {
  const { when } = vm.write(dict);
  const wanted = key === undefined ? undefined : hashOf(key);
  if (wanted !== undefined && isVague(wanted) && !dict.entries.has(wanted)) {
    for (const entry of loosened([...dict.entries.values()])) dict.entries.set(hashOf(entry.key), entry);
    return;
  }
  for (const hash of wanted === undefined ? [...dict.entries.keys()] : [wanted]) {
    const entry = dict.entries.get(hash);
    const left = entry ? and(entry.when, not(when)) : NEVER;
    if (entry && left !== NEVER) dict.entries.set(hash, withCondition(entry, left));
    else dict.entries.delete(hash);
  }
}

export interface LookUp {
  readonly options: readonly Option[];
  readonly found: Condition;
}

/** The other entries whose key may turn out to be the same. */
function possiblyEqualEntries({ entries, hasVagueKeys }: Dict, hash: string): Entry[] {
  const conflicting: Entry[] = [];
  const mayBeAny = isVague(hash);
  if (!mayBeAny && !hasVagueKeys) return conflicting;
  entries.forEach((entry, other) => {
    if (other !== hash && (mayBeAny || isVague(other))) conflicting.push(entry);
  });
  return conflicting;
}

/** What a key, which is no choice, may find. */
export function lookUp(vm: Interpreter, dict: Dict, key: Value, site: Span): LookUp {
  vm.noteRead(dict.creation, dict);
  const hash = hashOf(key);
  const exact = dict.entries.get(hash);
  const options: Option[] = exact ? [exact] : [];
  let found = exact?.when ?? NEVER;
  if (vm.decide(found) === true) return { options, found: ALWAYS };
  const add = (value: Value, condition: Condition): void => {
    const when = and(condition, not(found));
    if (when !== NEVER) options.push({ when, value });
    found = or(found, condition);
  };
  const others = possiblyEqualEntries(dict, hash);
  vm.inexactSteps += others.length;
  if (others.length > LIMITS.options) {
    const mayHoldComponents = escape(vm, [dict]).length > 0;
    add(
      deriveFresh({ operation: "item", name: "", operands: [dict, key] }, site, { mayHoldComponents }),
      openCondition(),
    );
  } else {
    for (const entry of others)
      add(entry.value, and(entry.when, entry.repeats ? openCondition() : equals(vm, key, entry.key, site)));
  }
  if (dict.rest) {
    const value = derive({ operation: "item", name: "", operands: [dict.rest, key] }, site);
    add(value, truthOf(vm, computed("in", [key, dict.rest], site, "bool")));
  }
  return { options, found };
}
