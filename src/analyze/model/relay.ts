import type { Condition } from "../../base/condition.ts";
import type { Span } from "../../base/source.ts";
import type { Body, Dependency } from "./callback.ts";
import type { Id } from "./id.ts";
import type { Component } from "./layout.ts";

/** A mounted component that sends an action. `bridge` and `action` are `undefined` when unknown. */
export interface Emitter {
  readonly bridge: string | undefined;
  readonly action: string | undefined;
  /** The id of the store that its events are written to. */
  readonly store: Id | undefined;
  readonly span: Span;
  /** The component that carries the attributes. */
  readonly component: Component;
}

/** One action of a handler function: aliases give several with the same `body`. */
export interface Handler {
  readonly kind: "handler";
  readonly name: string;
  readonly bridge: string | undefined;
  readonly action: string | undefined;
  readonly store: Id | undefined;
  readonly span: Span;
  readonly when: Condition;
  readonly outputs: readonly Dependency[];
  readonly states: readonly Dependency[];
  readonly body: Body | undefined;
}

export interface Relay {
  readonly emitters: readonly Emitter[];
  readonly handlers: readonly Handler[];
}
