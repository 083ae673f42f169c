import type { Callback, Dependency } from "../../model/callback.ts";
import { type Id, showId } from "../../model/id.ts";
import type { Emitter, Handler } from "../../model/relay.ts";
import { textOf } from "../../text/source.ts";
import type { Identity } from "./keys.ts";

/** An id as text that is the same in every analysis, whatever the order of a dict's keys. */
export function canonicalId(id: Id): string {
  if (id.kind !== "dict") return showId(id);
  return showId({ ...id, entries: new Map([...id.entries].sort(([a], [b]) => (a < b ? -1 : 1))) });
}

function wiring(dependencies: readonly Dependency[]): string {
  return dependencies.map(({ id, property }) => `${canonicalId(id)}.${property ?? "?"}`).join();
}

/** Like Dash, it tells callbacks apart by what they write, and by their Inputs where several may write that. */
export function callbackIdentity({ name, outputs, inputs, states, span }: Callback): Identity {
  const isOnlyWriter = outputs[0] !== undefined && outputs[0].allowDuplicate === false;
  const first = wiring([...outputs.slice(0, 1), ...(isOnlyWriter ? [] : inputs.slice(0, 1))]);
  return { name, facts: [first, wiring(outputs), wiring(inputs), span.file.name, wiring(states)] };
}

export function routeName({ bridge, actionId }: Emitter | Handler): string {
  return JSON.stringify([bridge, showId(actionId)]);
}

export function handlerIdentity(handler: Handler): Identity {
  return { name: handler.name, facts: [routeName(handler), wiring(handler.outputs), handler.span.file.name] };
}

export function emitterIdentity(emitter: Emitter, label: string): Identity {
  return { name: label, facts: [routeName(emitter), emitter.span.file.name, textOf(emitter.span)] };
}
