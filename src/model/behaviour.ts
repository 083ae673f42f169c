import type { Span } from "../text/source.ts";
import type { Call } from "./call.ts";
import type { Callback, Dependency } from "./callback.ts";
import type { Id } from "./id.ts";

/** A comparison of what triggered the callback with something that the code spells out. */
export interface TriggerTest {
  readonly span: Span;
  /** The component, `id.property`, the property alone, or one key of a dict id. */
  readonly part: "id" | "prop-id" | "property" | { readonly key: string };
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

/** What a function does with its trigger and its arguments, when both are unknown. */
export interface Behaviour {
  readonly readsTrigger: boolean;
  readonly triggerTests: readonly TriggerTest[];
  readonly writeBacks: readonly WriteBack[];
  /** Where it writes back: the Inputs that it compares with particular values, and so may act on only some values of. */
  readonly comparedInputs: readonly Dependency[];
  /** The wildcard click Inputs for which a run on made-up counts can show whether it guards against a re-render. */
  readonly plainClickInputs: readonly Dependency[];
}

/** Asks what a callback's function does on a chosen kind of call. Asking changes nothing. */
export interface Scenarios {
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
