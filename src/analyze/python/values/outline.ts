import { LIMITS } from "../../../base/limits.ts";
import { spanKey } from "../../../text/source.ts";
import { partsOf } from "./parts.ts";
import { Unknown } from "./unknown.ts";
import { type Value, isPrimitive, PyFunction, Instance } from "./value.ts";

/** Equal for values that two runs of the same code make alike. */
export function outlineOf(value: Value | undefined, levels = LIMITS.summaryDepth): string {
  if (value === undefined) return "";
  if (isPrimitive(value)) return JSON.stringify(value);
  if (value instanceof Unknown) return `?${Number(value.mayHoldComponents)}`;
  if (value instanceof PyFunction) return spanKey(value.node);
  const parts = levels > 0 ? partsOf(value).slice(0, LIMITS.scalarOptions) : [];
  const type = value instanceof Instance ? value.cls.name : value.constructor.name;
  return `${type}(${[...new Set(parts.map((part) => outlineOf(part, levels - 1)))].join()})`;
}
