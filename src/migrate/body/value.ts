import type { Dependency } from "../../model/callback.ts";

export type Primitive = string | number | boolean | null;

type Shape =
  | { readonly kind: "constant"; readonly value: Primitive }
  /** The trigger's dict id. */
  | { readonly kind: "id"; readonly entries: ReadonlyMap<string, Value> }
  /** What stands for a wildcard in that id: unknown, but not `None`. */
  | { readonly kind: "id-part" }
  /** That id as Dash spells it, with `GAP` for each unknown part, and `suffix` after it. */
  | { readonly kind: "id-text"; readonly id: Value; readonly text: string; readonly suffix: string }
  /** A number of clicks, at least one. */
  | { readonly kind: "count" }
  | { readonly kind: "list"; readonly items: readonly Value[]; readonly falsy?: true }
  /** A list of unknown length. Each item is one of `possible`, and all of `certain` are there. */
  | { readonly kind: "bag"; readonly possible: readonly Value[]; readonly certain: readonly Value[] }
  | { readonly kind: "dict"; readonly entries: ReadonlyMap<string, Value> }
  /** The argument for a State or Input, unchanged. `filled`: it is never `None`. */
  | { readonly kind: "argument"; readonly dependency: Dependency; readonly filled: boolean }
  | { readonly kind: "context" | "no-update" | "raised" }
  | { readonly kind: "unknown"; readonly truth?: boolean };

export interface Marks {
  /** It follows from the click, so a test on it may be a guard. */
  readonly derived?: boolean;
  /** It comes from `ctx.triggered`, which will describe the bridge and not the button. */
  readonly stale?: boolean;
  /** It may be a number of clicks. */
  readonly counts?: boolean;
  /** It may be, or hold, the trigger's dict id. */
  readonly holdsId?: boolean;
  /** It is the trigger's id, a dict or a string. */
  readonly isTrigger?: boolean;
  /** It is this key's value in the trigger's id. */
  readonly key?: string;
}

/** What an expression gives in one kind of call. */
export type Value = Shape & Marks;

export const GAP = "\0";
export const UNKNOWN: Value = { kind: "unknown" };
export const NONE: Value = constant(null);
export const COUNT: Value = { kind: "count", derived: true, counts: true };

export function constant(value: Primitive): Value {
  return { kind: "constant", value };
}

/** `value` with the origin of the values that it was made from. */
export function from(value: Value, ...sources: readonly Value[]): Value {
  const derived = value.derived || sources.some((source) => source.derived);
  const stale = value.stale || sources.some((source) => source.stale);
  return derived || stale ? { ...value, derived, stale } : value;
}

/** The answer to a question about `sources`. Once known it is not stale: the question can be put anew. */
export function answer(truth: boolean | undefined, ...sources: readonly Value[]): Value {
  return truth === undefined ? from(UNKNOWN, ...sources) : { ...from(constant(truth), ...sources), stale: false };
}

export function truthOf(value: Value): boolean | undefined {
  switch (value.kind) {
    case "constant":
      return Boolean(value.value);
    case "list":
      return value.items.length > 0 && !value.falsy;
    case "bag":
      return value.certain.length > 0 || (value.possible.length === 0 ? false : undefined);
    case "dict":
      return value.entries.size > 0;
    case "unknown":
      return value.truth;
    case "id-part":
    case "argument":
    case "raised":
      return undefined;
    default:
      return true;
  }
}

export function isSame(a: Value, b: Value): boolean {
  if (a === b) return true;
  const marks = ["derived", "stale", "counts", "holdsId", "isTrigger"] as const;
  if (marks.some((mark) => !a[mark] !== !b[mark]) || a.key !== b.key) return false;
  return hasSameShape(a, b);
}

function hasSameShape(a: Value, b: Value): boolean {
  const pairwise = (left: readonly Value[], right: readonly Value[]): boolean =>
    left.length === right.length && left.every((item, index) => isSame(item, right[index] ?? item));
  if (a.kind === "constant" && b.kind === "constant") return a.value === b.value;
  if (a.kind === "unknown" && b.kind === "unknown") return a.truth === b.truth;
  if (a.kind === "id-text" && b.kind === "id-text") return a.text === b.text && a.suffix === b.suffix;
  if (a.kind === "argument" && b.kind === "argument") return a.dependency === b.dependency;
  if (a.kind === "list" && b.kind === "list") return a.falsy === b.falsy && pairwise(a.items, b.items);
  if (a.kind === "bag" && b.kind === "bag") return pairwise(a.possible, b.possible) && pairwise(a.certain, b.certain);
  if (a.kind === "dict" && b.kind === "dict")
    return (
      [...a.entries.keys()].join() === [...b.entries.keys()].join() &&
      pairwise([...a.entries.values()], [...b.entries.values()])
    );
  return a.kind === b.kind && a.key === b.key;
}

/** Nothing is known of it but where it may have come from. */
export function blurred(...values: readonly Value[]): Value {
  const counts = values.some((value) => value.counts);
  return { ...from(UNKNOWN, ...values), counts, holdsId: values.some((value) => value.holdsId) };
}

/** A value that is one of these. */
export function either(values: readonly Value[]): Value {
  const [first, ...others] = values;
  if (!first) return UNKNOWN;
  if (others.every((other) => isSame(first, other))) return first;
  if (others.every((other) => hasSameShape(first, other))) {
    const isTrigger = values.every((value) => value.isTrigger);
    const key = others.every((other) => other.key === first.key) ? first.key : undefined;
    const { derived, stale, counts, holdsId } = blurred(...values);
    return { ...first, derived, stale, counts, holdsId, isTrigger, key };
  }
  const truth = others.every((other) => truthOf(other) === truthOf(first)) ? truthOf(first) : undefined;
  return { ...blurred(...values), kind: "unknown", truth };
}

/** What a loop over the value may meet, and what it surely meets. */
export function itemsIn(value: Value): { possible: readonly Value[]; certain: readonly Value[] } {
  const own = (items: readonly Value[]): Value[] => items.map((item) => from(item, value));
  if (value.kind === "list") return { possible: own(value.items), certain: own(value.items) };
  if (value.kind === "bag") return { possible: own(value.possible), certain: own(value.certain) };
  if (value.kind === "dict")
    return itemsIn(from({ kind: "list", items: [...value.entries.keys()].map(constant) }, value));
  return { possible: [blurred(value)], certain: [] };
}

export function container(shape: Shape & { kind: "list" | "bag" | "dict" }, parts: readonly Value[]): Value {
  return { ...from(shape, ...parts), holdsId: parts.some((part) => part.holdsId) };
}

export function bag(possible: readonly Value[], certain: readonly Value[]): Value {
  return container({ kind: "bag", possible, certain }, possible);
}

export function list(items: readonly Value[]): Value {
  return container({ kind: "list", items }, items);
}
