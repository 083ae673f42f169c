import type { Span } from "../text/source.ts";
import type { Dependency, Result } from "./callback.ts";
import type { ValueSummary } from "./value-summary.ts";

/** Where a function gets a value from: an Input or State, `ctx`, or the position of an argument that a library adds. */
export type Source = Dependency | "trigger" | number;

/** A call of a function on chosen arguments. What it leaves out is unknown. */
export interface Trial {
  /** `null` on an initial call. */
  readonly trigger?: Dependency | null;
  /** As they are in the layout, or as a callback returns them. They reach the function as JSON does. */
  readonly values: ReadonlyMap<Source, ValueSummary>;
}

/** An operation that raises because of what it was given, and that nothing catches. */
export interface Crash {
  readonly span: Span;
  readonly exception: string;
  readonly source: Source;
  /** Of the value to blame: `None`, `str`, `number`, `list` or `dict`. */
  readonly type: string | undefined;
  /** For a `KeyError`: the key, and those that are there. */
  readonly lookUp?: { readonly key: string; readonly known: readonly string[]; readonly isGivenKey: boolean };
  /** Whatever the trial leaves unknown, the call gets there. */
  readonly isCertain: boolean;
}

export interface TrialResult {
  readonly crashes: readonly Crash[];
  /** What the call returns, where that is the same whatever the trial leaves unknown. */
  readonly result: Result | undefined;
}
