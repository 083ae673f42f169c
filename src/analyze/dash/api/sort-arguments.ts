import { ALWAYS } from "../../../conditions/condition.ts";
import type { Dependency } from "../../../model/callback.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import { dictItem } from "../../python/evaluate/items.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { certain, liveItems, makeSequence, sequenceOf } from "../../python/values/sequence.ts";
import { Dict, type Item, Sequence, type Value, payloadOf } from "../../python/values/value.ts";
import { Declared } from "./dependencies.ts";

/** `dash.dependencies.handle_callback_args(args, kwargs)`, on which hand-made callback managers are built. */
export function handleCallbackArgs(vm: Interpreter, { positional: [given, keywords], site }: Arguments): Value {
  if (!(given instanceof Sequence) || !(keywords instanceof Dict)) return vm.unfollowed(site);
  const keyword = (name: string): Value => dictItem(vm, keywords, name, site, () => null);
  const items = liveItems(vm, given);
  const flag = items.at(-1)?.value;
  const flat = (typeof flag === "boolean" ? items.slice(0, -1) : items).flatMap((item): Item[] =>
    item.value instanceof Sequence && item.when === ALWAYS ? liveItems(vm, item.value) : [item],
  );
  if (flat.some(({ value }) => !payloadOf(value, Declared))) return vm.unfollowed(site);
  const listed = (name: string, role: Dependency["role"]): Value => {
    const named = keyword(name);
    if (named !== null)
      return payloadOf(named, Declared) && role !== "output" ? sequenceOf(vm, "list", [certain(named)]) : named;
    const having = flat.filter(({ value }) => payloadOf(value, Declared)?.role === role);
    return role === "output" && having.length === 1 && having[0] === items[0]
      ? (having[0]?.value ?? null)
      : sequenceOf(vm, "list", having);
  };
  const preventInitialCall = keyword("prevent_initial_call") ?? (typeof flag === "boolean" ? flag : null);
  return makeSequence(vm, "tuple", [
    listed("output", "output"),
    listed("inputs", "input"),
    listed("state", "state"),
    preventInitialCall,
  ]);
}
