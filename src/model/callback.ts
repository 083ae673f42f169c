import type { Condition } from "../conditions/condition.ts";
import type { Span } from "../text/source.ts";
import type { Behaviour } from "./behaviour.ts";
import { type Id, type UnknownValue, wildcardKeys } from "./id.ts";
import type { Flag, ValueSummary } from "./value-summary.ts";

export interface Dependency {
  readonly role: "output" | "input" | "state";
  /** The class or function that made it: `Input`, `Trigger`, `CycleBreakerInput`, `set_props`, ... */
  readonly className: string;
  readonly id: Id;
  readonly property: string | undefined;
  readonly span: Span;
  /** The arguments, or the whole call where they were not written out. */
  readonly idSpan: Span;
  readonly propertySpan: Span;
  readonly allowDuplicate: Flag;
  readonly allowOptional: Flag;
  readonly partialPattern: Flag;
  /** A library routes it so that it closes no cycle. */
  readonly breaksCycle: boolean;
  /** It stands for any number of dependencies, from a loop of unknown length. */
  readonly repeats: boolean;
}

/** The shape in which the Outputs were given, which a result must have too. */
export type Grouping =
  | { readonly kind: "leaf"; readonly dependency: Dependency }
  | { readonly kind: "list"; readonly items: readonly Grouping[] }
  | { readonly kind: "dict"; readonly entries: ReadonlyMap<string, Grouping> }
  | { readonly kind: "unknown" };

export interface Result {
  /** The `return` or `yield`; the function's header when it falls off its end. */
  readonly span: Span;
  readonly when: Condition;
  readonly value: ValueSummary;
  readonly kind: "return" | "yield" | "falls-off-end";
}

/** The arguments did not fit the function, called directly or through its decorators. */
export interface ArgumentMismatch {
  readonly header: Span;
  readonly positionalGiven: number;
  readonly positionalAccepted: number;
  /** Parameters that get no value. */
  readonly missing: readonly string[];
  readonly unexpectedKeywords: readonly string[];
}

/** What came of running a callback's or handler's function with unknown arguments. */
export interface Body {
  /** The whole definition with its decorators, or the lambda. */
  readonly span: Span;
  readonly header: Span;
  readonly isAsync: boolean;
  readonly mismatch: ArgumentMismatch | undefined;
  readonly results: readonly Result[];
  /** The targets of its `set_props` calls, one for each property. */
  readonly setProps: readonly Dependency[];
  /** What it sets each of them to. */
  readonly setValues: readonly {
    readonly dependency: Dependency;
    readonly value: ValueSummary;
    readonly when: Condition;
  }[];
  readonly behaviour: Behaviour;
}

export type ClientsideCode =
  /** `span` is the argument; `literal` is the string literal that it came from, when it came from one. */
  | {
      readonly kind: "inline";
      readonly parts: readonly (string | UnknownValue)[];
      readonly span: Span;
      readonly literal: Span | undefined;
    }
  /** `generated`: a library builds the JavaScript, so no asset needs to define it. */
  | {
      readonly kind: "function";
      readonly namespace: string | undefined;
      readonly name: string | undefined;
      readonly span: Span;
      readonly generated: boolean;
    }
  | { readonly kind: "unknown" };

export type SignatureFault = { readonly span: Span } & (
  | { readonly kind: "output-after-input" | "input-after-state" | "state-without-inputs" | "state-of-other-type" }
  /** A dependency is given by position, though the keyword for its kind is given too. */
  | { readonly kind: "beside-keyword"; readonly role: Dependency["role"] }
  /** The decorator was made but never applied. `next` is the function defined right after it. */
  | { readonly kind: "not-applied"; readonly next: Span | undefined }
  | { readonly kind: "not-a-dependency" | "property-type"; readonly type: string }
  /** A key of a dict id that is no string. */
  | { readonly kind: "key-type"; readonly type: string }
  | { readonly kind: "wrong-role"; readonly expected: Dependency["role"]; readonly found: Dependency["role"] }
  | { readonly kind: "unknown-keyword"; readonly name: string; readonly known: readonly string[] }
  /** A keyword given to `Input`, `Output` or `State` that it does not take. */
  | { readonly kind: "dependency-keyword"; readonly name: string; readonly className: string }
  | { readonly kind: "dependency-arguments"; readonly className: string; readonly given: number }
);

/** One registration. */
export interface Callback {
  readonly name: string;
  readonly kind: "server" | "clientside";
  readonly origin: "user" | "library";
  /** `dash.callback`, `app.callback`, or a library that registers it on the app later. */
  readonly via: "global" | "app" | "library";
  /** The `callback(...)` call. */
  readonly span: Span;
  /** The calls that led to it, innermost first. */
  readonly callers: readonly Span[];
  readonly when: Condition;
  /** Its registration depends on something that the source leaves open. */
  readonly conditional: boolean;
  /** It is registered in a loop of unknown length. */
  readonly repeats: boolean;
  /** A global callback in a process with several apps: it may be meant for one of `App.siblings`. */
  readonly shared: boolean;
  /** It stands in `pytest.raises`, or in a `try` that would catch what registering it raises. */
  readonly caught: boolean;
  /** Something that is not understood may rewrite it, such as the project's own `DashTransform`. */
  readonly rewritten: boolean;
  readonly outputs: readonly Dependency[];
  readonly inputs: readonly Dependency[];
  readonly states: readonly Dependency[];
  /** From `running`, `progress` and `cancel`. */
  readonly extras: readonly { readonly keyword: string; readonly dependency: Dependency }[];
  /** Arguments that may hold more dependencies than those listed. */
  readonly unreadArguments: readonly UnknownValue[];
  readonly outputShape: Grouping;
  /** A list gives the function positional arguments, and a dict keywords. */
  readonly argumentShape: Grouping;
  /** How many values the function is given; `undefined` when that is unknown. */
  readonly argumentCount: number | undefined;
  /** After the app-wide default, where that applies. */
  readonly preventInitialCall: Flag | "initial_duplicate";
  /** All keyword arguments, with the span of each `name=value`. */
  readonly keywords: ReadonlyMap<string, { readonly value: ValueSummary; readonly span: Span }>;
  readonly faults: readonly SignatureFault[];
  /** Missing for clientside and library callbacks, and when the function is unknown. */
  readonly body: Body | undefined;
  readonly clientside: ClientsideCode | undefined;
}

/** A callback that Dash never learns of, or learns of after the browser has the list. */
export interface LostCallback {
  readonly callback: Callback;
  readonly cause:
    | "in-callback"
    | "in-page-layout"
    | "in-layout-function"
    | "after-run"
    | "after-app"
    | "not-imported"
    | "not-called"
    | "in-unused-blueprint"
    | "outside-component-tree";
  /** The callback, layout function or `run` call concerned, or the function that nothing calls. */
  readonly place: Span | undefined;
}

export function dependenciesOf(callback: Callback): Dependency[] {
  return [...callback.outputs, ...callback.inputs, ...callback.states];
}

export function isClick({ property }: Pick<Dependency, "property">): boolean {
  return property === "n_clicks" || property === "nClicks";
}

/** Whether the property counts how often the user has done something. */
export function isCount(property: string | undefined): boolean {
  return /^(n_?clicks|n_?submit|n_blur)$/i.test(property ?? "");
}

/** Whether its value is a list, with an item for each matching component. */
export function takesList({ id }: Dependency): boolean {
  return wildcardKeys(id).length > wildcardKeys(id, "MATCH").length;
}

export const PAGES_ROUTER = "pages router";

/** The callback by which Dash shows a page. It has the app's `routing_callback_inputs` too. */
export function isPagesRouter({ name, origin }: Callback): boolean {
  return origin === "library" && name === PAGES_ROUTER;
}
