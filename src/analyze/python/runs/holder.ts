import { Scope } from "../evaluate/scope.ts";
import type { Unknown } from "../values/unknown.ts";
import { Dict, type Entry, type Instance, type Item, type PyClass, Sequence, type Value } from "../values/value.ts";

/** Something whose contents Python code can change. */
export type Holder = Scope | Instance | PyClass | Dict | Sequence;

/** A shallow copy of what a holder holds. */
export interface Contents {
  readonly table: ReadonlyMap<string, Value | Entry> | undefined;
  readonly items: Item[] | undefined;
  readonly rest: Unknown | undefined;
}

/** The variables of a scope, or the attributes of an object or class. */
export function variablesOf(holder: Scope | Instance | PyClass): Map<string, Value> {
  return holder instanceof Scope ? holder.names : holder.attributes;
}

function tableOf(holder: Exclude<Holder, Sequence>): Map<string, Value | Entry> {
  return holder instanceof Dict ? holder.entries : variablesOf(holder);
}

export function contentsOf(holder: Holder): Contents {
  if (holder instanceof Sequence) return { table: undefined, items: holder.items.slice(), rest: undefined };
  return { table: new Map(tableOf(holder)), items: undefined, rest: "rest" in holder ? holder.rest : undefined };
}

export function restore(holder: Holder, { table, items = [], rest }: Contents): void {
  if (holder instanceof Sequence) holder.items = items;
  else {
    const own = tableOf(holder);
    own.clear();
    table?.forEach((value, key) => own.set(key, value));
    if ("rest" in holder) holder.rest = rest;
  }
}
