import type { Dependency, Grouping } from "../../model/callback.ts";
import { judgeOptions, type PlainSummary, type ValueSummary } from "../../model/value-summary.ts";
import { isKnown, isPattern, showId, wildcardKeys } from "../../model/id.ts";
import { type Condition } from "../../conditions/condition.ts";
import { counted } from "../../base/plural.ts";
import { listed } from "../wording.ts";
import { showTarget } from "./wording.ts";

/** How a returned value differs from what is needed. */
export interface ShapeMismatch {
  /** Completes "`name` returns ...". */
  readonly problem: string;
  readonly help: string;
  /** On some paths to this `return`, the value may fit. */
  readonly partial?: boolean;
  /** It is `no_update` in place of the list for this ALL Output. */
  readonly skips?: Dependency;
}

export type Judge = (value: PlainSummary, when: Condition) => ShapeMismatch | undefined;

/** An instance of a class may be a named tuple or a subclass of `dict`. */
export function isOpaque({ kind }: PlainSummary): boolean {
  return kind === "unknown" || kind === "object";
}

export function showSummary(value: PlainSummary): string {
  switch (value.kind) {
    case "constant":
      if (typeof value.value === "string") return "a string";
      return `\`${showId(value)}\``;
    case "text":
      return "a string";
    case "list":
    case "tuple":
      return value.exact ? `a ${value.kind} of ${counted(value.items.length, "value")}` : `a ${value.kind}`;
    case "set":
    case "dict":
    case "function":
      return `a ${value.kind}`;
    case "component":
      return `one \`${value.type}\``;
    case "no-update":
      return "`no_update`";
    case "patch":
      return "one `Patch`";
    default:
      return "a value";
  }
}

export function isListOutput(shape: Grouping): boolean {
  if (shape.kind !== "leaf") return false;
  const { id, partialPattern } = shape.dependency;
  return (
    wildcardKeys(id, "ALL").length > 0 ||
    (partialPattern === true && id.kind === "dict" && isKnown(id) && !isPattern(id))
  );
}

/** Mirrors Dash's `validate_grouping` and `validate_multi_return`. `isPart`: the shape lies within another. */
export function judgeShape(shape: Grouping, isPart = false): Judge {
  return (value, when) => {
    if (isOpaque(value) || shape.kind === "unknown") return undefined;
    if (shape.kind === "leaf") return isListOutput(shape) ? judgeWildcard(shape.dependency, value) : undefined;
    if (shape.kind === "dict") return judgeDict(shape.entries, value, when);
    return judgeList(shape.items, value, when, isPart);
  };
}

function judgeWildcard(output: Dependency, value: PlainSummary): ShapeMismatch | undefined {
  if (value.kind === "list" || value.kind === "tuple") return undefined;
  return {
    problem: `${showSummary(value)} for \`${showTarget(output)}\`, which needs a list`,
    skips: value.kind === "no-update" ? output : undefined,
    help:
      value.kind === "no-update"
        ? "Give a list with one `no_update` for each match, or raise `PreventUpdate` to leave all Outputs alone."
        : "Give a list with one value for each component that the pattern matches.",
  };
}

function judgeList(
  items: readonly Grouping[],
  value: PlainSummary,
  when: Condition,
  isPart: boolean,
): ShapeMismatch | undefined {
  const isSequence = value.kind === "list" || value.kind === "tuple";
  if (isSequence && !value.exact) return undefined;
  if (isSequence && value.items.length === items.length)
    return judgeParts(
      items.map((item, index) => [item, value.items[index]]),
      when,
    );
  if (items.length === 1 && !isPart) {
    return {
      problem: `${showSummary(value)}, but its one Output is given in a list, and needs a list of one value back`,
      help: "Take the Output out of its list, or wrap what is returned in one.",
    };
  }
  return {
    problem: `${showSummary(value)} for ${isPart ? "a group of " : ""}${counted(items.length, "Output")}`,
    help: "Return one value for each Output, with `no_update` for those that stay as they are.",
  };
}

function judgeDict(
  entries: ReadonlyMap<string, Grouping>,
  value: PlainSummary,
  when: Condition,
): ShapeMismatch | undefined {
  const help = `Return a dict with exactly ${entries.size === 1 ? "the key" : "the keys"} ${listed(entries.keys())}.`;
  if (value.kind !== "dict") return { problem: `${showSummary(value)} for Outputs that are given as a dict`, help };
  if (!value.exact) return undefined;
  const surplus = [...value.entries.keys()].filter((key) => !entries.has(key));
  if (surplus.length > 0) return { problem: `a dict with ${listed(surplus)}, for which there is no Output`, help };
  const missing = [...entries.keys()].filter((key) => !value.entries.has(key));
  if (missing.length > 0) return { problem: `a dict without ${listed(missing)}`, help };
  return judgeParts(
    [...entries].map(([key, shape]) => [shape, value.entries.get(key)]),
    when,
  );
}

function judgeParts(
  parts: readonly [Grouping, ValueSummary | undefined][],
  when: Condition,
): ShapeMismatch | undefined {
  const shapeMismatches = parts.flatMap(
    ([shape, summary]) => (summary && judgeOptions(summary, when, judgeShape(shape, true))) ?? [],
  );
  return shapeMismatches.find(({ partial }) => !partial) ?? shapeMismatches[0];
}
