import { groupBy } from "../base/grouping.ts";
import type { Gain, Outcome } from "../model/migration.ts";
import { writerOf } from "../queries/firing/renders.ts";
import { compareSpans, type Span, spanKey } from "../text/source.ts";
import type { Candidate } from "./candidates.ts";
import type { Move } from "./move.ts";
import { Skip, SKIP_ADVICE } from "./skip.ts";

export function skipped(name: string, span: Span, { reason, message, span: place }: Skip): Outcome {
  return { name, span, status: "skipped", form: undefined, reason, message, place, help: SKIP_ADVICE[reason] };
}

export function migrated(name: string, span: Span, form: string, message: string, place?: Span): Outcome {
  return { name, span, status: "migrated", form, reason: undefined, message, place, help: undefined };
}

export function gainOf(moves: readonly Move[]): Gain {
  const writers = moves.flatMap(({ app, ends }) => ends.map((render) => writerOf(app, render)));
  const known = writers.filter((writer) => writer !== undefined).sort((a, b) => compareSpans(a.span, b.span));
  return {
    ends: groupBy(known, ({ name, span }) => name + spanKey(span)).map(([first]) => first),
    mayEndOthers: known.length < writers.length,
    endsInitialCall: moves.some(({ endsInitialCall }) => endsInitialCall),
  };
}

export function outcomeOf({ callback: { name, span } }: Candidate, result: readonly Move[] | Skip): Outcome {
  if (result instanceof Skip) return skipped(name, span, result);
  const [{ form, bridge }] = result as [Move];
  const place = result.find(({ phantomEffect }) => phantomEffect)?.phantomEffect;
  const how =
    form === "handler" ? `it becomes a handler on the bridge \`${bridge}\`` : `it listens to the bridge \`${bridge}\``;
  const message = place ? `${how}; it may act on phantom fires today, and those will end` : how;
  return { ...migrated(name, span, form, message, place), gain: gainOf(result) };
}
