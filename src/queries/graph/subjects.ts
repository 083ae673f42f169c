import type { Span } from "../../text/source.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { GraphId } from "./components.ts";
import type { Emitter, Handler } from "../../model/relay.ts";

/** The part of the app that a node stands for. */
export type Subject =
  | { readonly kind: "target"; readonly target: GraphId }
  | { readonly kind: "callback"; readonly callback: Callback }
  /** The aliases of one function. */
  | { readonly kind: "handlers"; readonly handlers: readonly [Handler, ...Handler[]] }
  /** Those that one call makes for one action. */
  | { readonly kind: "emitters"; readonly emitters: readonly [Emitter, ...Emitter[]] }
  | { readonly kind: "action" };

/** All that a callback reads and writes, with `running`, `progress`, `cancel` and `set_props`. */
export function wiresOf(owner: Callback | Handler): Dependency[] {
  const triggers = owner.kind === "handler" ? [] : owner.inputs;
  const extras = owner.kind === "handler" ? [] : owner.extras.map(({ dependency }) => dependency);
  return [...triggers, ...owner.states, ...owner.outputs, ...extras, ...(owner.body?.setProps ?? [])];
}

/** Where it is written. */
export function spanOf(subject: Subject): Span | undefined {
  switch (subject.kind) {
    case "target":
      return (subject.target.components[0] ?? subject.target.uses[0])?.span;
    case "callback":
      return subject.callback.span;
    case "handlers":
      return subject.handlers[0].span;
    case "emitters":
      return subject.emitters[0].span;
    case "action":
      return undefined;
  }
}
