import type { Condition } from "../conditions/condition.ts";
import type { Span } from "../text/source.ts";
import type { Call } from "./call.ts";
import type { Callback, Dependency } from "./callback.ts";
import type { Id } from "./id.ts";
import type { Handler } from "./relay.ts";
import type { Source, Trial, TrialResult } from "./trial.ts";

/** A comparison of what triggered the callback with something that the code spells out. */
export interface TriggerTest {
  readonly span: Span;
  /** The list `ctx.triggered`, the component, `id.property`, the property alone, or one key of a dict id. */
  readonly part: "events" | "id" | "prop-id" | "property" | { readonly key: string };
  readonly value: Id;
  /** It only has to occur in the text. */
  readonly isSubstring: boolean;
}

/** A property that is read as a State and returned whole to an Output. */
export interface WriteBack {
  readonly state: Dependency;
  readonly output: Dependency;
  /** False when it only ever returns the State as it came. */
  readonly changes: boolean;
  /** It does so on every run. */
  readonly always: boolean;
  /** Nothing is read from it: it is only added to or written into. */
  readonly onlyAdds: boolean;
  /** The keys that it sets, in order, where it does nothing else and they are known. */
  readonly keys: readonly string[] | undefined;
}

/** What a function does with the value of one source. */
export interface ArgumentUse {
  /** It does something that fails on `None`, where nothing is seen to rule that out. */
  readonly needsValue: boolean;
  /** It looks the value up in something. */
  readonly isKey: boolean;
}

/** An argument is compared with a constant, or looked for among constants. */
export interface ValueTest {
  readonly dependency: Dependency;
  readonly value: string | number;
  readonly span: Span;
  /** The constant is looked for in the argument. */
  readonly isMembership: boolean;
}

/** A change to an argument of which nothing is made afterwards. */
export interface DiscardedChange {
  readonly dependency: Dependency;
  readonly span: Span;
}

/** A `PreventUpdate` that a broad `except` of the function catches. */
export interface SwallowedStop {
  readonly span: Span;
  readonly handler: Span;
  readonly when: Condition;
}

/** Stands for a global variable, or for a list or dict that outlives the call. */
export type SharedName = string | object;

export interface SharedChange {
  readonly span: Span;
  readonly name: SharedName;
}

/** What a function does with its trigger and its arguments, when both are unknown. */
export interface Behaviour {
  readonly readsTrigger: boolean;
  readonly parameters: ReadonlyMap<Dependency, Span & { readonly name: string }>;
  /** Only the sources with which it does something that can fail. */
  readonly uses: ReadonlyMap<Source, ArgumentUse>;
  /** For each operation, which of its operands are worked out from which source. */
  readonly operands: ReadonlyMap<Span, readonly { readonly position: number; readonly source: Source }[]>;
  readonly valueTests: readonly ValueTest[];
  readonly discardedChanges: readonly DiscardedChange[];
  readonly swallowedStops: readonly SwallowedStop[];
  /** Where it takes a `Patch` for the data, and whether that raises or never ends. */
  readonly patchReads: readonly { readonly span: Span; readonly effect: "raises" | "hangs" | "is-constant" }[];
  /** Where it keeps what one visitor did in something that outlives the call. */
  readonly sharedChanges: readonly SharedChange[];
  readonly sharedReads: ReadonlySet<SharedName>;
  readonly triggerTests: readonly TriggerTest[];
  readonly writeBacks: readonly WriteBack[];
  /** Where it writes back: the Inputs that it compares with particular values, and so may act on only some values of. */
  readonly comparedInputs: readonly Dependency[];
  /** The wildcard click Inputs for which a run on made-up counts can show whether it guards against a re-render. */
  readonly plainClickInputs: readonly Dependency[];
}

/** Asks what a callback's function does on a chosen kind of call. Asking changes nothing. */
export interface Scenarios {
  outcomeOf(writer: Callback | Handler, trial: Trial): TrialResult | undefined;
  /** Those of a run that this Input starts; without one, of any run. */
  writeBacks(callback: Callback, trigger: Dependency | undefined): readonly WriteBack[];
  /** Whether it is seen to act on its trigger in a call that no click brought. */
  actsWithoutClick(callback: Callback, call: Call): boolean;
  /**
   * What it may show when the Input has this value: for each, the `return`, and the calls that built the component.
   * `undefined` when it may be something else than a component or a fixed text.
   */
  placesReturned(callback: Callback, input: Dependency, value: string): readonly (readonly Span[])[] | undefined;
}
