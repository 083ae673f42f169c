import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import { MAX_SHARED_WRITES } from "../limits.ts";
import { override } from "./choice.ts";
import { escape } from "./escape.ts";
import { Unknown } from "./unknown.ts";
import { type Creation, Choice, type Value, isPrimitive } from "./value.ts";

interface Tally {
  readonly epoch: number;
  readonly standIn: Unknown;
  count: number;
}

class SharedWrites {
  readonly tallies = new Map<Span | undefined, Map<object | string, Tally>>();
}

/**
 * A cache or a lazily made client is written by one statement in run after run. The first run shows
 * what it holds; after that, one unknown stands for all that is written there.
 */
export function standInForWrite(
  vm: Interpreter,
  creation: Creation,
  what: object | string,
  values: readonly Value[],
): Unknown | undefined {
  if (creation.epoch === vm.epoch || vm.epoch === 0) return undefined;
  const { tallies } = vm.singleton(SharedWrites);
  const { statement } = vm.frame;
  const byHolder = tallies.get(statement) ?? new Map<object | string, Tally>();
  const tally = byHolder.get(what) ?? {
    epoch: vm.epoch,
    count: 0,
    standIn: new Unknown("is changed while the app runs", statement, { varies: true }),
  };
  tallies.set(statement, byHolder.set(what, tally));
  if (tally.epoch === vm.epoch && ++tally.count <= MAX_SHARED_WRITES) return undefined;
  escape(vm, values);
  return tally.standIn;
}

/** What a variable or attribute holds after a write on the present path. */
export function afterWrite(
  vm: Interpreter,
  creation: Creation,
  name: string,
  value: Value,
  old: Value | undefined,
): Value {
  const standIn =
    isPrimitive(value) && !(old instanceof Choice) ? undefined : standInForWrite(vm, creation, name, [value]);
  if (standIn && old instanceof Choice && old.options[0]?.value === standIn) return old;
  return override(vm.write(creation, name).when, standIn ?? value, old);
}
