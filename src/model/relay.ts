import type { Condition } from "../conditions/condition.ts";
import type { Span } from "../text/source.ts";
import type { Body, Callback, Dependency } from "./callback.ts";
import type { ValueSummary, Flag } from "./value-summary.ts";
import type { Id } from "./id.ts";
import type { Component } from "./layout.ts";

/** dash-relay 1.x (the registry) and 2.x are two libraries under one name. */
export type RelayApi = 1 | 2;

export const DEFAULT_BRIDGES: Readonly<Record<RelayApi, string>> = { 1: "bridge", 2: "dash-relay-bridge" };

/** A mounted component that sends an action. `bridge` and `action` are `undefined` when unknown. */
export interface Emitter {
  readonly bridge: string | undefined;
  readonly action: string | undefined;
  /** What is known of the action: `row-{kind}` cannot be `save`. */
  readonly actionId: Id;
  /** The id of the store that its events are written to. */
  readonly store: Id | undefined;
  readonly span: Span;
  readonly when: Condition;
  /** The component that carries the attributes. */
  readonly component: Component;
  /** `undefined` when it is not known. */
  readonly payload: ValueSummary | undefined;
  /** Why attributes written by hand can send nothing. */
  readonly defect: "blank-action" | "no-event" | "no-bridge" | undefined;
  /** The one attribute in which it names its event by hand. 1.0 reads only the second, and later releases the first. */
  readonly eventAttribute?: "data-relay-on" | "data-relay-event";
}

/** One action of a handler function: aliases give several with the same `body`. */
export interface Handler {
  readonly kind: "handler";
  readonly api: RelayApi;
  readonly name: string;
  readonly bridge: string | undefined;
  readonly action: string | undefined;
  readonly actionId: Id;
  readonly store: Id | undefined;
  /** The `relay.callback(...)` or `events.handler(...)` call. */
  readonly span: Span;
  /** The `Action(...)` call, or the argument of `handler`. */
  readonly actionSpan: Span;
  readonly when: Condition;
  /** Position in the run, as in `Assignment.order`. */
  readonly order: number;
  /** In 1.x. */
  readonly registry: Registry | undefined;
  /** In 2.x, no `install()` came after it, so it never runs. */
  readonly dropped: boolean;
  readonly outputs: readonly Dependency[];
  readonly states: readonly Dependency[];
  /** How many values the function is given; `undefined` when that is unknown. */
  readonly argumentCount: number | undefined;
  /**
   * What it must return. `tuple`: a bare `no_update`, or a tuple with an item for each Output (2.x).
   * `sequence-or-none`: `None`, or any sequence with an item for each store (1.x).
   */
  readonly returns: "anything" | "tuple" | "sequence-or-none";
  readonly body: Body | undefined;
}

/** A `relay.registry(...)` call of 1.x. */
export interface Registry {
  readonly bridge: string | undefined;
  readonly store: Id;
  readonly span: Span;
  readonly when: Condition;
  /** It was handed to code that could not be followed, which may add handlers. */
  readonly escaped: boolean;
}

/** A `relay.install(app)` call. */
export interface Install {
  readonly span: Span;
  readonly when: Condition;
  readonly order: number;
  /** `app.layout` was set by then. */
  readonly hadLayout: Flag;
  /** It adds the script to `index_string`. */
  readonly addsScript: Flag;
  /** In a `try` that would catch what it raises. */
  readonly caught: boolean;
}

/** A call that dash-relay rejects, or that cannot do what it says. */
export type RelayFault = { readonly span: Span; readonly api: RelayApi } & (
  | { readonly kind: "blank"; readonly part: "action" | "event" | "bridge" }
  | { readonly kind: "emitter-without-action" }
  | { readonly kind: "no-output" | "no-action" | "not-called" | "positional-bridge" | "no-stores" | "list-of-one" }
  | { readonly kind: "unsupported-dependency" | "action-not-text"; readonly type: string }
  | { readonly kind: "dict-id"; readonly dependency: Dependency }
  | { readonly kind: "ignored-keyword"; readonly name: string }
);

/** One run of a call of 1.x's `emitter`, or of a factory that it made. */
export interface Emission {
  readonly span: Span;
  readonly keywords: ReadonlyMap<string, { readonly value: ValueSummary; readonly span: Span }>;
  /** It may have been given more keywords. */
  readonly isOpen: boolean;
}

/** A keyword with which an emitter is built, outside any `try` that would catch its failure. */
export interface EmitterSetting {
  readonly api: RelayApi;
  readonly name: string;
  readonly value: ValueSummary;
  readonly span: Span;
  readonly when: Condition;
}

export interface Relay {
  /** The API that the code is written for; `undefined` when the app does not use dash-relay. */
  readonly api: RelayApi | undefined;
  readonly emitters: readonly Emitter[];
  readonly handlers: readonly Handler[];
  readonly registries: readonly Registry[];
  readonly installs: readonly Install[];
  readonly faults: readonly RelayFault[];
  readonly emissions: readonly Emission[];
  readonly emitterSettings: readonly EmitterSetting[];
}

export const NO_RELAY: Relay = {
  api: undefined,
  emitters: [],
  handlers: [],
  registries: [],
  installs: [],
  faults: [],
  emissions: [],
  emitterSettings: [],
};

/** The id of the hidden `Div` in which 2.x puts its bridge stores. */
export const BRIDGE_HOLDER = "_relay_bridges";

/** The `className` of the Input by which a dispatcher, the callback that runs handlers, listens to its bridge. */
export const BRIDGE_INPUT = "Action";

function isBridgeInput(dependency: Dependency): boolean {
  return dependency.className === BRIDGE_INPUT;
}

export function isDispatcher(callback: Callback): boolean {
  return callback.origin === "library" && callback.inputs.some(isBridgeInput);
}

/** The id of the store behind a bridge. */
export function bridgeStoreId(api: RelayApi, bridge: string): string {
  return api === 1 ? bridge : `relay-bridge-${bridge.replaceAll(".", "__")}`;
}
