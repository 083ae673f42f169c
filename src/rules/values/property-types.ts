import type { Condition } from "../../conditions/condition.ts";
import { type ValueFault, type JsonKind, pythonTypeOf, jsonKindsOf, judgeParts } from "../../model/json.ts";
import { type PropertyType, ANY_TYPE } from "../../model/property.ts";
import { type PlainSummary, isSequence } from "../../model/value-summary.ts";

/** A part of a value that its type rejects. */
export interface TypeFault extends ValueFault {
  /** The type of that part. */
  readonly type: PropertyType;
  /** For a dict: the key that it lacks, or that it may not have. */
  readonly key?: { readonly name: string; readonly isMissing: boolean };
}

/** Whether some value of that kind has the type. */
function admits(type: PropertyType, kind: JsonKind): boolean {
  if (kind === "null") return !type.isRequired;
  switch (type.kind) {
    case "any":
    case "node":
      return true;
    case "enum":
      return type.values.some((value) => typeof value === kind);
    case "union":
      return type.options.some((option) => admits(option, kind));
    case "element":
    case "object":
    case "shape":
      // A dict may spell out a component.
      return kind === "object" || kind === "component";
    default:
      return type.kind === kind;
  }
}

/** Whether it is an object that the renderer cannot take for a component. */
export function isPlainObject(value: PlainSummary): boolean {
  if (value.kind === "dict") return (value.exact || value.numbered !== undefined) && !value.entries.has("props");
  return pythonTypeOf(value) === "Figure";
}

/** Judges a value as React's `PropTypes` do. What is not known of it passes. */
export function typeFaultIn(value: PlainSummary, when: Condition, type: PropertyType): TypeFault | undefined {
  const kinds = type.kind === "any" && !type.isRequired ? undefined : jsonKindsOf(value);
  if (!kinds) return undefined;
  const whole = { value, type, path: [] };
  const admitsKind = (option: PropertyType): boolean => kinds.some((kind) => admits(option, kind));
  if (!admitsKind(type)) return whole;
  if (kinds.includes("null")) return undefined;
  switch (type.kind) {
    case "enum":
      return value.kind === "constant" && !type.values.includes(value.value) ? whole : undefined;
    case "node":
      return isPlainObject(value) ? whole : isSequence(value) ? judgeItems(value, when, { kind: "node" }) : undefined;
    case "array":
    case "object":
      return judgeItems(value, when, type.items);
    case "shape":
      return value.kind === "dict" ? judgeShape(value, when, type) : undefined;
    case "union": {
      const faults = type.options.filter(admitsKind).map((option) => typeFaultIn(value, when, option));
      if (faults.length === 1) return faults[0];
      // Faults that are each there only on some paths may never be there together.
      if (!faults.every((fault) => fault && !fault.partial)) return undefined;
      const deepest = faults.toSorted((a, b) => depthOf(b) - depthOf(a))[0];
      return depthOf(deepest) > 0 ? deepest : whole;
    }
    default:
      return undefined;
  }
}

function depthOf(fault: TypeFault | undefined): number {
  return fault ? fault.path.length + Number(fault.key !== undefined) : 0;
}

function judgeItems(value: PlainSummary, when: Condition, items: PropertyType): TypeFault | undefined {
  return items.kind === "any" ? undefined : judgeParts(value, when, (part, both) => typeFaultIn(part, both, items));
}

function judgeShape(
  value: Extract<PlainSummary, { kind: "dict" }>,
  when: Condition,
  type: Extract<PropertyType, { kind: "shape" }>,
): TypeFault | undefined {
  const { fields, isExact } = type;
  const fieldOf = (key: string | number): PropertyType | undefined =>
    Object.hasOwn(fields, key) ? fields[key] : undefined;
  // The renderer makes an element of a dict that spells out a component.
  if (value.entries.has("props")) return undefined;
  const surplus = isExact ? [...value.entries.keys()].find((key) => !fieldOf(key)) : undefined;
  const whole = { value, type, path: [] };
  if (surplus !== undefined) return { ...whole, key: { name: surplus, isMissing: false }, partial: !value.exact };
  const missing = Object.keys(fields).find((key) => value.exact && fields[key]?.isRequired && !value.entries.has(key));
  if (missing !== undefined) return { ...whole, key: { name: missing, isMissing: true } };
  return judgeParts(value, when, (part, both, key) => typeFaultIn(part, both, fieldOf(key) ?? ANY_TYPE));
}
