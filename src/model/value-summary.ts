import type { Condition } from "../conditions/condition.ts";
import type { Scalar } from "./id.ts";

/** What is known of a Python value, a few levels deep. */
export type ValueSummary =
  | Exclude<Scalar, { kind: "invalid" }>
  /** With `exact`, `items` are all its items; otherwise it may have more or fewer. */
  | { readonly kind: "list" | "tuple" | "set"; readonly items: readonly ValueSummary[]; readonly exact: boolean }
  | { readonly kind: "dict"; readonly entries: ReadonlyMap<string, ValueSummary>; readonly exact: boolean }
  | {
      readonly kind: "choice";
      readonly options: readonly { readonly when: Condition; readonly summary: ValueSummary }[];
    }
  | { readonly kind: "component"; readonly type: string }
  | { readonly kind: "no-update" | "patch" | "function" }
  /** An instance of a class, or something that lies too deep to describe. */
  | { readonly kind: "object"; readonly type: string };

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
