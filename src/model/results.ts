import { and, type Condition } from "../conditions/condition.ts";
import type { Callback, Dependency, Grouping, Result } from "./callback.ts";
import type { Handler } from "./relay.ts";
import type { ValueSummary } from "./value-summary.ts";

/** The positions and keys that lead from a whole result to the part for one Output. */
export type ResultPath = readonly (string | number)[];

/** One value that a function can give to an Output. */
export interface OutputValue {
  readonly result: Result;
  readonly when: Condition;
  /** `undefined` when the result cannot be taken apart. */
  readonly value: ValueSummary | undefined;
}

function pathsIn(shape: Grouping, path: ResultPath): [Dependency, ResultPath][] {
  if (shape.kind === "leaf") return [[shape.dependency, path]];
  if (shape.kind === "unknown") return [];
  const parts = shape.kind === "list" ? [...shape.items.entries()] : [...shape.entries];
  return parts.flatMap(([key, part]) => pathsIn(part, [...path, key]));
}

/** An Output whose place in the result is unknown is missing. */
export function resultPathsOf(writer: Callback | Handler): Map<Dependency, ResultPath> {
  if (writer.kind !== "handler") return new Map(pathsIn(writer.outputShape, []));
  return new Map(writer.outputs.map((output, index) => [output, writer.outputs.length > 1 ? [index] : []]));
}

function partOf(value: ValueSummary, key: string | number): ValueSummary | undefined {
  if (value.kind === "dict" && typeof key === "string") return value.entries.get(key);
  const isSequence = value.kind === "list" || value.kind === "tuple";
  return isSequence && value.exact && typeof key === "number" ? value.items[key] : undefined;
}

function valuesAt(
  value: ValueSummary | undefined,
  path: ResultPath | undefined,
  when: Condition,
): Omit<OutputValue, "result">[] {
  if (value?.kind === "choice")
    return value.options.flatMap((option) => valuesAt(option.summary, path, and(when, option.when)));
  // A bare `no_update` serves any number of Outputs.
  if (!value || value.kind === "no-update" || path?.length === 0) return [{ when, value }];
  const [key, ...rest] = path ?? [];
  return valuesAt(key === undefined ? undefined : partOf(value, key), rest, when);
}

/** Splits all that a function returns among its Outputs. No value is a choice. */
export function valuesByOutput(writer: Callback | Handler): Map<Dependency, OutputValue[]> {
  const paths = resultPathsOf(writer);
  const results = writer.body?.results ?? [];
  return new Map(
    writer.outputs.map((output) => [
      output,
      results.flatMap((result) =>
        valuesAt(result.value, paths.get(output), result.when).map((each) => ({ ...each, result })),
      ),
    ]),
  );
}
