import { showId } from "../../model/id.ts";
import { pythonTypeOf } from "../../model/json.ts";
import type { JsonScalar, PropertyType } from "../../model/property.ts";
import type { PythonType } from "../../model/python-type.ts";
import type { PlainSummary } from "../../model/value-summary.ts";
import { listed } from "../wording.ts";

const PYTHON_TYPES: Readonly<Record<PythonType, string>> = {
  str: "a string",
  number: "a number",
  bytes: "bytes",
  list: "a list",
  records: "a list of dicts",
  dict: "a dict",
  iterator: "an iterator, a `range` or a view of a dict",
  function: "a function",
  class: "a class",
  exception: "an exception",
  PreventUpdate: "`PreventUpdate`",
  Path: "a `Path`",
  datetime: "a `datetime`",
  date: "a `date`",
  timedelta: "a `timedelta`",
  DataFrame: "a `DataFrame`",
  GroupBy: "a grouped `DataFrame`",
  Series: "a `Series`",
  ndarray: "an array",
  Figure: "a figure",
};

const MAX_STRING_LENGTH = 24;
const MAX_CHOICES = 8;

function literalOf(value: JsonScalar): string {
  return typeof value === "string" ? JSON.stringify(value) : showId({ kind: "constant", value });
}

export function showValue(value: PlainSummary): string {
  const type = pythonTypeOf(value);
  if (type) return PYTHON_TYPES[type];
  if (value.kind === "constant") {
    const literal = literalOf(value.value);
    return literal.length > MAX_STRING_LENGTH || literal.includes("`") ? "a string" : `\`${literal}\``;
  }
  return value.kind === "text" ? "a string" : `a ${value.kind}`;
}

/** As Python would subscript it: `[0]["value"]`. */
export function showPath(path: readonly (string | number)[]): string {
  return path.map((key) => `[${JSON.stringify(key)}]`).join("");
}

export function showType(type: PropertyType): string {
  switch (type.kind) {
    case "enum": {
      const values = type.values.map(literalOf);
      return values.length > MAX_CHOICES ? listed(values, "or") : values.map((value) => `\`${value}\``).join(" or ");
    }
    case "union":
      return [...new Set(type.options.map(showType))].join(" or ");
    case "boolean":
      return "`True` or `False`";
    case "array":
      return "a list";
    case "object":
    case "shape":
      return "a dict";
    case "element":
      return "a component";
    case "node":
      return "a string, a number or components";
    case "any":
      return "a value";
    default:
      return `a ${type.kind}`;
  }
}
