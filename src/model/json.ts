import type { Condition } from "../conditions/condition.ts";
import type { PythonType } from "./python-type.ts";
import { type PlainSummary, isSequence, judgeOptions } from "./value-summary.ts";

/** What a value is in the browser. A component is an object there, or an element where Dash renders it. */
export type JsonKind = "null" | "string" | "number" | "boolean" | "array" | "object" | "component";

/** A part of a value that does not fit. */
export interface ValueFault {
  readonly value: PlainSummary;
  /** The positions and keys that lead to it. */
  readonly path: readonly (string | number)[];
  /** On some paths the part may be another, or not be there. */
  readonly partial?: boolean;
}

/** What Plotly's encoder, which Dash uses, makes of each type that it takes. */
const ENCODED: Readonly<Partial<Record<PythonType, JsonKind>>> = {
  str: "string",
  number: "number",
  list: "array",
  records: "array",
  dict: "object",
  datetime: "string",
  date: "string",
  Series: "array",
  ndarray: "array",
  Figure: "object",
};

const NATIVE: readonly PythonType[] = ["str", "number", "list", "records", "dict"];

export function pythonTypeOf(value: PlainSummary): PythonType | undefined {
  return "pythonType" in value ? value.pythonType : undefined;
}

/** The kinds that it may have as JSON; `undefined` when that is not known. */
export function jsonKindsOf(value: PlainSummary): readonly JsonKind[] | undefined {
  switch (value.kind) {
    case "constant":
      return [value.value === null ? "null" : (typeof value.value as JsonKind)];
    case "text":
      // A string added to a column of pandas gives a column.
      return value.parts.length > 1 ? ["string", "array"] : ["string"];
    case "list":
    case "tuple":
      return ["array"];
    case "dict":
      return ["object"];
    case "component":
      return ["component"];
    default: {
      const type = pythonTypeOf(value);
      const kind = type && ENCODED[type];
      return kind && [kind];
    }
  }
}

/** Judges the items of a list or dict, and prefers a fault that is certain. */
export function judgeParts<Fault extends ValueFault>(
  value: PlainSummary,
  when: Condition,
  judge: (part: PlainSummary, when: Condition, key: string | number) => Fault | undefined,
): Fault | undefined {
  if (value.kind !== "dict" && !isSequence(value)) return undefined;
  let first: Fault | undefined;
  const numbered = value.kind === "dict" ? value.numbered : undefined;
  const parts = value.kind === "dict" ? [...value.entries, ...(numbered ?? [])] : value.items.entries();
  for (const [key, part] of parts) {
    const fault = judgeOptions(part, when, (option, both) => judge(option, both, key));
    if (!fault) continue;
    const found = {
      ...fault,
      path: [key, ...fault.path],
      partial: fault.partial === true || !(value.exact || numbered),
    };
    if (!found.partial) return found;
    first ??= found;
  }
  return first;
}

/** A part that cannot be written as JSON: by Plotly's encoder, or by Python's own. */
export function unencodablePart(
  value: PlainSummary,
  when: Condition,
  encoder: "plotly" | "json",
): ValueFault | undefined {
  const type = pythonTypeOf(value);
  const isRejected =
    encoder === "json" ? value.kind === "component" || (type && !NATIVE.includes(type)) : type && !ENCODED[type];
  if (isRejected || value.kind === "set") return { value, path: [] };
  return judgeParts(value, when, (part, both) => unencodablePart(part, both, encoder));
}
