import type { FileChange } from "../base/edit.ts";
import type { Span } from "../base/source.ts";
import type { Candidate } from "./candidates.ts";
import type { Move } from "./move.ts";
import { Skip, SKIP_ADVICE } from "./skip.ts";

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

export function outcomeOf({ callback: { name, span } }: Candidate, result: readonly Move[] | Skip): Outcome {
  if (result instanceof Skip) {
    const { reason, message } = result;
    return { name, span, status: "skipped", form: undefined, reason, message, place: result.span, help: SKIP_ADVICE[reason] };
  }
  const [{ form, bridge }] = result as [Move];
  const place = result.find(({ phantomEffect }) => phantomEffect)?.phantomEffect;
  const how = form === "handler" ? `it becomes a handler on the bridge \`${bridge}\`` : `it listens to the bridge \`${bridge}\``;
  const message = place ? `${how}; it may act on phantom fires today, and those will end` : how;
  return { name, span, status: "migrated", form, reason: undefined, message, place, help: undefined };
}
