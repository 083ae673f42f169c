import type { Outcome } from "../base/migration.ts";
import type { Candidate } from "./candidates.ts";
import type { Move } from "./move.ts";
import { Skip, SKIP_ADVICE } from "./skip.ts";

export function outcomeOf({ callback: { name, span } }: Candidate, result: readonly Move[] | Skip): Outcome {
  if (result instanceof Skip) {
    const { reason, message } = result;
    return {
      name,
      span,
      status: "skipped",
      form: undefined,
      reason,
      message,
      place: result.span,
      help: SKIP_ADVICE[reason],
    };
  }
  const [{ form, bridge }] = result as [Move];
  const place = result.find(({ phantomEffect }) => phantomEffect)?.phantomEffect;
  const how =
    form === "handler" ? `it becomes a handler on the bridge \`${bridge}\`` : `it listens to the bridge \`${bridge}\``;
  const message = place ? `${how}; it may act on phantom fires today, and those will end` : how;
  return { name, span, status: "migrated", form, reason: undefined, message, place, help: undefined };
}
