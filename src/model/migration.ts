import type { FileChange } from "../text/edit.ts";
import type { Span } from "../text/source.ts";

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
}

export interface Migration {
  /** In source order. */
  readonly outcomes: readonly Outcome[];
  readonly changes: readonly FileChange[];
  /** Lines for a requirements file, which the result needs. */
  readonly requirements: readonly string[];
}
