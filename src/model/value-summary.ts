import { and, canMeet, type Condition, isApproximate } from "../conditions/condition.ts";
import type { Scalar, UnknownValue } from "./id.ts";
import type { PythonType } from "./python-type.ts";

/** What is known of a Python value, a few levels deep. */
export type ValueSummary =
  | Exclude<Scalar, { kind: "invalid" | "unknown" }>
  | { readonly kind: "unknown"; readonly unknown: UnknownValue; readonly pythonType?: PythonType }
  /** With `exact`, `items` are all its items; otherwise it may have more or fewer. */
  | {
      readonly kind: "list" | "tuple" | "set";
      readonly items: readonly ValueSummary[];
      readonly exact: boolean;
      readonly pythonType?: PythonType;
    }
  | {
      readonly kind: "dict";
      /** Those whose key is a string. With `exact` it has no others. */
      readonly entries: ReadonlyMap<string, ValueSummary>;
      readonly exact: boolean;
      /** Those whose key is a number, where they and `entries` are all that it has. */
      readonly numbered?: ReadonlyMap<number, ValueSummary>;
    }
  | {
      readonly kind: "choice";
      readonly options: readonly { readonly when: Condition; readonly summary: ValueSummary }[];
    }
  | { readonly kind: "component"; readonly type: string }
  | { readonly kind: "no-update" | "patch" }
  | { readonly kind: "function"; readonly pythonType?: PythonType }
  /** An instance of a class, or something that lies too deep to describe. */
  | { readonly kind: "object"; readonly type: string; readonly pythonType?: PythonType };

/** A yes or no that the source may leave open. */
export type Flag = boolean | "unknown";

/** Each value that it can have, with nested choices laid flat. */
export function optionsOf(value: ValueSummary): ValueSummary[] {
  return value.kind === "choice" ? value.options.flatMap(({ summary }) => optionsOf(summary)) : [value];
}

/** Whether it is of that kind, or may be, or holds such a value at any depth. */
export function holdsKind(value: ValueSummary, kind: ValueSummary["kind"]): boolean {
  const holds = (part: ValueSummary): boolean => holdsKind(part, kind);
  if (value.kind === "choice") return value.options.some(({ summary }) => holds(summary));
  if (value.kind === "dict") return [...value.entries.values()].some(holds);
  return value.kind === kind || ("items" in value && value.items.some(holds));
}

export function isSequence(value: ValueSummary): value is Extract<ValueSummary, { items: unknown }> {
  return value.kind === "list" || value.kind === "tuple";
}

export type PlainSummary = Exclude<ValueSummary, { kind: "choice" }>;

/** Judges each value that it can have under `when`. The verdict is `partial` where some of them pass. */
export function judgeOptions<Verdict extends { readonly partial?: boolean }>(
  summary: ValueSummary,
  when: Condition,
  judge: (value: PlainSummary, when: Condition) => Verdict | undefined,
): Verdict | undefined {
  if (summary.kind !== "choice") return judge(summary, when);
  const verdicts = summary.options
    .filter((option) => canMeet(option.when, when))
    .map((option) => {
      const both = and(option.when, when);
      return isApproximate(both) ? undefined : judgeOptions(option.summary, both, judge);
    });
  const first = verdicts.find((verdict) => verdict);
  return first && { ...first, partial: verdicts.some((verdict) => !verdict || verdict.partial) };
}

export const NONE: ValueSummary = { kind: "constant", value: null };
