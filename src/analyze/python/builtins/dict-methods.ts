import { ALWAYS, and, NEVER, openCondition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { AttributeTable } from "../evaluate/attribute-table.ts";
import { compare } from "../evaluate/comparison.ts";
import { dictItem, getItem } from "../evaluate/items.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { forEachOption, fromCondition } from "../values/choice.ts";
import { copyDict, liveEntries, makeDict, mergeEntries, mergeUnknown, removeEntry, setEntry } from "../values/dict.ts";
import { escape } from "../values/escape.ts";
import { withCondition } from "../values/item.ts";
import { anyElement, makeSequence, sequenceOf } from "../values/sequence.ts";
import { deriveFresh, Unknown } from "../values/unknown.ts";
import { Dict, type Entry, Instance, type Item, Sequence, unwrapped, type Value } from "../values/value.ts";
import { eachItem } from "./item-walk.ts";
import type { Methods } from "./native.ts";

function mergeFrom(vm: Interpreter, dict: Dict, given: Value, site: Span): void {
  const source = given instanceof AttributeTable ? given.snapshot(vm) : unwrapped(given);
  if (source instanceof Dict) mergeEntries(vm, dict, source);
  else if (source instanceof Unknown) mergeUnknown(vm, dict, source);
  else if (source instanceof Sequence) {
    eachItem(vm, itemsOf(vm, source, site), site, (pair) =>
      setEntry(vm, dict, getItem(vm, pair, 0, site), getItem(vm, pair, 1, site)),
    );
  } else if (source !== null) {
    const mayHoldComponents =
      escape(vm, source instanceof Instance ? [source, ...source.attributes.values()] : [source]).length > 0;
    mergeUnknown(vm, dict, new Unknown("is a mapping that is not modelled", site, { mayHoldComponents }));
  }
}

/** `dict.update(...)`. */
export function updateDict(vm: Interpreter, dict: Dict, args: Arguments): Dict {
  for (const { value } of args.items()) {
    forEachOption(vm, value, (source) => {
      mergeFrom(vm, dict, source, args.site);
      return null;
    });
  }
  // A keyword cannot be given twice, so the unknown ones replace none of the others.
  if (args.moreKeywords) mergeUnknown(vm, dict, args.moreKeywords);
  for (const [name, { value, when }] of args.keywords) vm.assuming(when, () => setEntry(vm, dict, name, value));
  return dict;
}

export function dictFromKeys(vm: Interpreter, args: Arguments): Dict {
  const dict = makeDict(vm);
  eachItem(vm, itemsOf(vm, args.get(0) ?? null, args.site), args.site, (key) =>
    setEntry(vm, dict, key, args.get(1) ?? null),
  );
  return dict;
}

function view(vm: Interpreter, dict: Dict, site: Span, pick: (entry: Pick<Entry, "key" | "value">) => Value): Sequence {
  const items: Item[] = liveEntries(vm, dict).map((entry) => ({
    when: entry.when,
    repeats: entry.repeats,
    value: pick(entry),
  }));
  if (dict.rest) {
    const key = anyElement(dict.rest, site).value;
    const value = deriveFresh({ operation: "item", name: "", operands: [dict.rest, key] }, site);
    items.push({ value: pick({ key, value }), when: ALWAYS, repeats: true });
  }
  return Object.assign(sequenceOf(vm, "list", items), { isView: true });
}

function pop(vm: Interpreter, dict: Dict, args: Arguments): Value {
  const fallback = args.get(1, "default");
  return forEachOption(vm, args.get(0) ?? null, (key) => {
    const value = dictItem(vm, dict, key, args.site, fallback === undefined ? undefined : () => fallback);
    if (vm.path !== NEVER) removeEntry(vm, dict, key);
    return value;
  });
}

function forgetOrder(vm: Interpreter, dict: Dict): void {
  vm.write(dict);
  for (const [hash, entry] of dict.entries)
    dict.entries.set(hash, withCondition(entry, and(entry.when, openCondition())));
}

export const DICT_METHODS: Methods<Dict> = {
  keys: (vm, dict, { site }) => view(vm, dict, site, ({ key }) => key),
  values: (vm, dict, { site }) => view(vm, dict, site, ({ value }) => value),
  items: (vm, dict, { site }) => view(vm, dict, site, ({ key, value }) => makeSequence(vm, "tuple", [key, value])),
  get: (vm, dict, args) =>
    forEachOption(vm, args.get(0) ?? null, (key) =>
      dictItem(vm, dict, key, args.site, () => args.get(1, "default") ?? null),
    ),
  setdefault: (vm, dict, args) =>
    forEachOption(vm, args.get(0) ?? null, (key) =>
      dictItem(vm, dict, key, args.site, () => {
        const value = args.get(1) ?? null;
        vm.watcher?.stored?.(dict, key, value, args.site);
        setEntry(vm, dict, key, value);
        return value;
      }),
    ),
  update: (vm, dict, args) => {
    updateDict(vm, dict, args);
    return null;
  },
  pop,
  popitem: (vm, dict, { site }) => {
    const mayHoldComponents = escape(vm, [dict]).length > 0;
    forgetOrder(vm, dict);
    return new Unknown("is taken from a position that is not known", site, { mayHoldComponents, varies: true });
  },
  move_to_end: (vm, dict) => {
    forgetOrder(vm, dict);
    return null;
  },
  clear: (vm, dict) => {
    removeEntry(vm, dict);
    return null;
  },
  copy: (vm, dict) => copyDict(vm, dict),
  fromkeys: (vm, _dict, args) => dictFromKeys(vm, args),
  __getitem__: (vm, dict, args) => getItem(vm, dict, args.get(0) ?? null, args.site),
  __setitem__: (vm, dict, args) => {
    setEntry(vm, dict, args.get(0) ?? null, args.get(1) ?? null);
    return null;
  },
  __delitem__: pop,
  __contains__: (vm, dict, args) => fromCondition(vm, compare(vm, "in", args.get(0) ?? null, dict, args.site)),
};
