import type { Outcome } from "../model/migration.ts";
import type { Span } from "../text/source.ts";
import type { Candidate } from "./candidates.ts";
import type { Move } from "./move.ts";
import { Skip, SKIP_ADVICE } from "./skip.ts";

export function skipped(name: string, span: Span, { reason, message, span: place }: Skip): Outcome {
  return { name, span, status: "skipped", form: undefined, reason, message, place, help: SKIP_ADVICE[reason] };
}

export function migrated(name: string, span: Span, form: string, message: string, place?: Span): Outcome {
  return { name, span, status: "migrated", form, reason: undefined, message, place, help: undefined };
}

export function outcomeOf({ callback: { name, span } }: Candidate, result: readonly Move[] | Skip): Outcome {
  if (result instanceof Skip) return skipped(name, span, result);
  const [{ form, bridge }] = result as [Move];
  const place = result.find(({ phantomEffect }) => phantomEffect)?.phantomEffect;
  const how =
    form === "handler" ? `it becomes a handler on the bridge \`${bridge}\`` : `it listens to the bridge \`${bridge}\``;
  const message = place ? `${how}; it may act on phantom fires today, and those will end` : how;
  return migrated(name, span, form, message, place);
}
