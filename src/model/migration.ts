import type { FileChange } from "../text/edit.ts";
import type { SourceFile, Span } from "../text/source.ts";
import type { Callback } from "./callback.ts";
import type { Handler } from "./relay.ts";

/** Where dash-relay serves its script, whatever the app's own prefix is. */
export const SCRIPT_ROUTE = "/_dash_relay/dash_relay.js";

/** The calls that end when a callback moves. */
export interface Gain {
  /** Those whose renders no longer fire it. */
  readonly ends: readonly Pick<Callback | Handler, "name" | "kind" | "span">[];
  /** Code that was not followed may render its buttons too. */
  readonly mayEndOthers: boolean;
  readonly endsInitialCall: boolean;
}

/** What became of one callback. */
export interface Outcome {
  readonly name: string;
  readonly span: Span;
  readonly status: "migrated" | "skipped";
  readonly form: string | undefined;
  readonly reason: string | undefined;
  /** A phrase: how it moves, or why it stays. */
  readonly message: string;
  /** The line that the message is about, when that is another. */
  readonly place: Span | undefined;
  /** What to change by hand. */
  readonly help: string | undefined;
  /** For one that moves: what it saves. */
  readonly gain?: Gain;
}

export interface Migration {
  /** In source order. */
  readonly outcomes: readonly Outcome[];
  readonly changes: readonly FileChange[];
  /** Lines for a requirements file, which the result needs. */
  readonly requirements: readonly string[];
  /** The files that name Dash, and lack such a line before `changes` are made. */
  readonly requirementFiles?: readonly SourceFile[];
}
