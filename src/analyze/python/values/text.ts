import { lastOf } from "../../../base/last.ts";
import { LIMITS } from "../../../base/limits.ts";
import { trimmed } from "../../../base/trimmed.ts";
import type { Span } from "../../../text/source.ts";
import { callMethod } from "../evaluate/calls.ts";
import type { Interpreter } from "../interpreter.ts";
import { forEachCombination, forEachOption } from "./choice.ts";
import { liveEntries } from "./dict.ts";
import { isCertain, liveItems } from "./sequence.ts";
import { computed, deriveFresh, Unknown } from "./unknown.ts";
import { Choice, Dict, Instance, isPrimitive, Native, Sequence, Text, unwrapped, type Value } from "./value.ts";

export function isString(value: Value): value is string | Text | Unknown {
  return typeof value === "string" || value instanceof Text || (value instanceof Unknown && value.type === "str");
}

/** Joins strings, texts and unknowns, or choices of them. */
export function concatenate(vm: Interpreter, pieces: readonly Value[], site: Span): Value {
  return forEachCombination(vm, pieces, (chosen) => {
    const parts: (string | Unknown)[] = [];
    let length = 0;
    for (const piece of chosen) {
      for (const part of piece instanceof Text ? piece.parts : [piece]) {
        const last = lastOf(parts);
        if (typeof part !== "string") parts.push(part instanceof Unknown ? part : unreadable([part], site));
        else if ((length += part.length) > LIMITS.stringLength)
          return new Unknown("is too long a string", site, { type: "str" });
        else if (typeof last === "string") parts[parts.length - 1] = last + part;
        else if (part) parts.push(part);
      }
    }
    if (parts.length > LIMITS.options) return unreadable(parts, site);
    const [first = ""] = parts;
    return parts.length <= 1 && typeof first === "string" ? first : new Text(trimmed(parts));
  });
}

function unreadable(operands: readonly Value[], site: Span): Unknown {
  return deriveFresh({ operation: "operator", name: "str", operands }, site, { type: "str" });
}

/** `str(value)`. */
export function toText(vm: Interpreter, value: Value, site: Span): Value {
  if (typeof value === "string" || value instanceof Text) return value;
  if (value instanceof Choice) return forEachOption(vm, value, (option) => toText(vm, option, site));
  if (value instanceof Unknown) return new Text([value]);
  if (value instanceof Instance) {
    const own = callMethod(vm, value, "__str__", [], site) ?? callMethod(vm, value, "__repr__", [], site);
    const stand = own ?? value.inner;
    if (stand !== undefined && !(stand instanceof Instance)) return toText(vm, stand, site);
  }
  if (value instanceof Native && value.text) return value.text();
  return represent(vm, value, 0) ?? unreadable([value], site);
}

/** `repr(value)`, when all of it is known. */
export function represent(vm: Interpreter, value: Value, depth = 0): string | undefined {
  if (typeof value === "string") return /^[^\\'\p{C}]*$/u.test(value) ? `'${value}'` : undefined;
  if (typeof value === "number") return /e|^-?0\.0000/.test(String(value)) ? undefined : String(value);
  if (isPrimitive(value)) return value === null ? "None" : value ? "True" : "False";
  if (depth > LIMITS.valueDepth || !vm.step()) return undefined;
  const inner = (item: Value): string | undefined => represent(vm, item, depth + 1);
  if (value instanceof Sequence && (value.type === "list" || value.type === "tuple")) {
    const items = liveItems(vm, value).map((item) => (isCertain(item) ? inner(item.value) : undefined));
    if (items.includes(undefined)) return undefined;
    return value.type === "list" ? `[${items.join(", ")}]` : `(${items.join(", ")}${items.length === 1 ? "," : ""})`;
  }
  if (value instanceof Dict && !value.rest) {
    const pairs = liveEntries(vm, value).map((entry) =>
      isCertain(entry) ? [inner(entry.key), inner(entry.value)] : [undefined],
    );
    return pairs.some((pair) => pair.includes(undefined))
      ? undefined
      : `{${pairs.map((pair) => pair.join(": ")).join(", ")}}`;
  }
  return undefined;
}

function applySpecification(value: Value, specification: string): string | undefined {
  const parsed = /^(?:(.)?([<>]))?(0)?(\d{1,3})?([ds])?$/.exec(specification);
  if (!parsed || !(typeof value === "string" || (typeof value === "number" && Number.isInteger(value) && value >= 0)))
    return undefined;
  const [, fill, align, zero, width] = parsed;
  const padding = fill ?? zero ?? " ";
  const toRight = align ? align === ">" : typeof value === "number";
  return toRight
    ? String(value).padStart(Number(width ?? 0), padding)
    : String(value).padEnd(Number(width ?? 0), padding);
}

/** One field of an f-string or of `str.format`. */
export function formatField(
  vm: Interpreter,
  value: Value,
  conversion: string | undefined,
  specification: Value,
  site: Span,
): Value {
  const isPlain = typeof value === "string" || value instanceof Text || value instanceof Unknown;
  if (isPlain && !conversion && specification === "") return toText(vm, value, site);
  return forEachCombination(vm, [value, specification], ([option = null, format = ""]) => {
    let shown = option;
    if (conversion === "s") shown = toText(vm, option, site);
    else if (conversion) shown = represent(vm, option) ?? computed("repr", [option], site, "str");
    else if (option instanceof Instance) {
      const own = callMethod(vm, option, "__format__", [format], site);
      if (own !== undefined) return own;
    }
    if (format === "") return toText(vm, shown, site);
    const applied = typeof format === "string" ? applySpecification(unwrapped(shown), format) : undefined;
    return applied ?? computed("format", [shown, format], site, "str");
  });
}
