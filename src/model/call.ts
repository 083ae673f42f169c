import type { Dependency } from "./callback.ts";
import type { Id } from "./id.ts";
import type { ValueSummary } from "./value-summary.ts";

/** `yes` and `no` are proven. */
export type Answer = "yes" | "no" | "unknown";

/** What one component gives for an Input or State. */
export interface Reading {
  readonly dependency: Dependency;
  readonly id: Id;
  /** It stands for any number of components. */
  readonly repeats: boolean;
  /** The value, unless `wasUsed`; `undefined` when it is unknown. */
  readonly value: ValueSummary | undefined;
  /** Whether it can still hold the count of an earlier click or submit. */
  readonly wasUsed: Answer;
}

/** One call of a callback, as its function sees it. */
export interface Call {
  /** `ctx.triggered`, in order. It is empty on an initial call, and when components were only removed. */
  readonly triggers: readonly Reading[];
  /** In layout order. A dependency whose components are not known is missing. */
  readonly readings: ReadonlyMap<Dependency, readonly Reading[]>;
}

/** The call that a change of one Input brings, of which nothing else is known. */
export function callOnChange(input: Dependency): Call {
  const trigger: Reading = { dependency: input, id: input.id, repeats: false, value: undefined, wasUsed: "unknown" };
  return { triggers: [trigger], readings: new Map() };
}

export function anyYes(answers: readonly Answer[]): Answer {
  return answers.includes("yes") ? "yes" : answers.includes("unknown") ? "unknown" : "no";
}

export function allYes(answers: readonly Answer[]): Answer {
  return answers.includes("no") ? "no" : answers.includes("unknown") ? "unknown" : "yes";
}

/** `yes` where that is proven, and else `unknown`. */
export function yesIf(isProven: boolean): Answer {
  return isProven ? "yes" : "unknown";
}
