import { LIMITS } from "../../../base/limits.ts";
import { overOptions, unsettled } from "../builtins/native.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { liveEntries, makeDict } from "../values/dict.ts";
import { exactValues, isCertain, makeSequence } from "../values/sequence.ts";
import { represent } from "../values/text.ts";
import { Dict, isPrimitive, type Primitive, Sequence, unwrapped, type Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";

function encode(vm: Interpreter, root: Value, args: Arguments): string | undefined {
  const separators = args.get(undefined, "separators");
  const [comma, colon] = separators ? (exactValues(vm, itemsOf(vm, separators, args.site)) ?? []) : [", ", ": "];
  const sorts = args.get(undefined, "sort_keys") ?? false;
  const hasOtherOptions =
    args.isOpen || [...args.keywords.keys()].some((name) => name !== "separators" && name !== "sort_keys");
  if (typeof comma !== "string" || typeof colon !== "string" || typeof sorts !== "boolean" || hasOtherOptions)
    return undefined;

  const write = (given: Value, depth: number): string | undefined => {
    const value = unwrapped(given);
    if (typeof value === "number") return represent(vm, value);
    if (isPrimitive(value))
      return JSON.stringify(value).replace(
        /[^ -~]/g,
        (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
      );
    if (depth > LIMITS.valueDepth || !vm.step()) return undefined;
    if (value instanceof Sequence) {
      const parts = exactValues(vm, itemsOf(vm, value, args.site))?.map((item) => write(item, depth + 1));
      return parts && !parts.includes(undefined) ? `[${parts.join(comma)}]` : undefined;
    }
    if (!(value instanceof Dict) || value.rest) return undefined;
    const pairs: (readonly [string, string])[] = [];
    for (const entry of liveEntries(vm, value)) {
      const text = isCertain(entry) ? write(entry.value, depth + 1) : undefined;
      if (typeof entry.key !== "string" || text === undefined) return undefined;
      pairs.push([entry.key, text]);
    }
    if (sorts) pairs.sort(([a], [b]) => (a < b ? -1 : 1));
    return `{${pairs.map(([key, text]) => `${write(key, depth) ?? ""}${colon}${text}`).join(comma)}}`;
  };
  return write(root, 0);
}

const MAX_JSON_LENGTH = 10_000;

function decode(vm: Interpreter, text: string): Value | undefined {
  // JavaScript would reorder keys that are numbers, and read `1.0` as a whole number.
  if (text.length > MAX_JSON_LENGTH || /"\d+"\s*:|\d\.0+(?!\d)|\d[eE]|\d{16}/.test(text)) return undefined;
  try {
    return JSON.parse(text, (_key, value: Primitive | Value[] | Record<string, Value>): Value => {
      if (value === null || typeof value !== "object") return value;
      return Array.isArray(value) ? makeSequence(vm, "list", value) : makeDict(vm, Object.entries(value));
    }) as Value;
  } catch {
    return undefined;
  }
}

export function jsonModule(): Value {
  return new NativeModule("json", {
    dumps: overOptions(
      (vm, [value = null, ...more], args) =>
        (more.length === 0 ? encode(vm, value, args) : undefined) ??
        unsettled("json.dumps", [value, ...args.values().slice(1)], args.site, "str"),
    ),
    loads: (vm, args) => {
      const [text, ...more] = args.values();
      const value = typeof text === "string" && more.length === 0 ? decode(vm, text) : undefined;
      return value === undefined ? callUnmodelled(vm, "json.loads", args) : value;
    },
  });
}
