import type { Condition } from "../conditions/condition.ts";
import type { Scalar } from "./id.ts";

/** What is known of a Python value, a few levels deep. */
export type Datum =
  | Exclude<Scalar, { kind: "invalid" }>
  /** With `exact`, `items` are all its items; otherwise it may have more or fewer. */
  | { readonly kind: "list" | "tuple" | "set"; readonly items: readonly Datum[]; readonly exact: boolean }
  | { readonly kind: "dict"; readonly entries: ReadonlyMap<string, Datum>; readonly exact: boolean }
  | { readonly kind: "choice"; readonly options: readonly { readonly when: Condition; readonly datum: Datum }[] }
  | { readonly kind: "component"; readonly type: string }
  | { readonly kind: "no-update" | "patch" | "function" }
  /** An instance of a class, or something that lies too deep to describe. */
  | { readonly kind: "object"; readonly type: string };

/** A yes or no that the source may leave open. */
export type Flag = boolean | "unknown";

/** Each value that it can have, with nested choices laid flat. */
export function optionsOf(value: Datum): Datum[] {
  return value.kind === "choice" ? value.options.flatMap(({ datum }) => optionsOf(datum)) : [value];
}

/** Whether it is of that kind, or may be, or holds such a value at any depth. */
export function holdsKind(value: Datum, kind: Datum["kind"]): boolean {
  const holds = (part: Datum): boolean => holdsKind(part, kind);
  if (value.kind === "choice") return value.options.some(({ datum }) => holds(datum));
  if (value.kind === "dict") return [...value.entries.values()].some(holds);
  return value.kind === kind || ("items" in value && value.items.some(holds));
}
