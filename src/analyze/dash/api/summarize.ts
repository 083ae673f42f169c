import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, type Condition } from "../../../conditions/condition.ts";
import type { Flag, ValueSummary } from "../../../model/value-summary.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { isCertain, onPath } from "../../python/values/sequence.ts";
import { truthOf } from "../../python/values/truth.ts";
import { Unknown } from "../../python/values/unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  isPrimitive,
  Native,
  payloadOf,
  PyClass,
  PyModule,
  Sequence,
  Text,
  unwrapped,
  type Value,
} from "../../python/values/value.ts";
import { Built } from "./components.ts";
import { WildcardValue } from "./ids.ts";
import { pythonTypeOfValue } from "./python-types.ts";
import { isNoUpdate, PatchValue } from "./updates.ts";

export function typeNameOf(value: Value): string {
  if (isPrimitive(value)) {
    if (typeof value === "number") return Number.isInteger(value) ? "int" : "float";
    return value === null ? "NoneType" : typeof value === "string" ? "str" : "bool";
  }
  if (value instanceof Sequence) return value.type === "iterator" ? "generator" : value.type;
  if (value instanceof Instance) return value.cls.name;
  if (value instanceof Native) return value.typeName;
  if (value instanceof Unknown || value instanceof Choice) return "object";
  return value instanceof Text
    ? "str"
    : value instanceof Dict
      ? "dict"
      : value instanceof PyClass
        ? "type"
        : value instanceof PyModule
          ? "module"
          : "function";
}

/** Runs `action` on exactly that path, whatever the present one is. */
export function within<Result>(vm: Interpreter, path: Condition, action: () => Result): Result {
  const before = vm.path;
  vm.path = path;
  const result = action();
  vm.path = before;
  return result;
}

function summarizeOption(vm: Interpreter, given: Value, depth: number): ValueSummary {
  const value = unwrapped(given);
  if (isPrimitive(value)) return { kind: "constant", value };
  if (value instanceof Text) return { kind: "text", parts: value.parts };
  if (value instanceof Unknown) return { kind: "unknown", unknown: value, pythonType: pythonTypeOfValue(value) };
  if (value instanceof WildcardValue) return { kind: "wildcard", wildcard: value.name };
  if (value instanceof PatchValue) return { kind: "patch" };
  if (isNoUpdate(vm, value)) return { kind: "no-update" };
  const built = payloadOf(value, Built);
  if (built) return { kind: "component", type: built.kind.type };
  const inner = (item: Value): ValueSummary => summarize(vm, item, vm.path, depth + 1);
  if (value instanceof Sequence || value instanceof Dict) vm.noteRead(value.creation, value);
  if (value instanceof Sequence && value.type !== "iterator" && depth < LIMITS.summaryDepth) {
    const items = onPath(vm, value.items);
    const exact = items.length <= LIMITS.summaryItems && items.every(isCertain);
    return {
      kind: value.type,
      items: items.slice(0, LIMITS.summaryItems).map((item) => inner(item.value)),
      exact,
      pythonType: value.isView ? "iterator" : undefined,
    };
  }
  if (value instanceof Dict && depth < LIMITS.summaryDepth) {
    const all = onPath(vm, value.entries.values());
    const named = all.slice(0, LIMITS.summaryItems).flatMap((entry) => {
      const key = unwrapped(entry.key);
      return typeof key === "string" ? [[key, inner(entry.value)] as const] : [];
    });
    const isWhole = !value.rest && all.length <= LIMITS.summaryItems && all.every(isCertain);
    const exact = isWhole && named.length === all.length;
    const numbers = isWhole && !exact ? all.filter(({ key }) => typeof key === "number") : [];
    const summary = { kind: "dict", entries: new Map(named), exact } as const;
    if (numbers.length === 0 || named.length + numbers.length < all.length) return summary;
    return { ...summary, numbered: new Map(numbers.map((entry) => [Number(entry.key), inner(entry.value)])) };
  }
  // What an unmodelled base makes of an object is open: it may be a tuple, say.
  if (value instanceof Instance && value.cls.unknownBase) return { kind: "unknown", unknown: value.cls.unknownBase };
  const type = typeNameOf(value);
  const pythonType = pythonTypeOfValue(value);
  return type === "function" ? { kind: "function", pythonType } : { kind: "object", type, pythonType };
}

/** What the app model may know of a value, where `path` holds. */
export function summarize(vm: Interpreter, value: Value, path: Condition = vm.path, depth = 0): ValueSummary {
  if (!(value instanceof Choice) && path === vm.path) return summarizeOption(vm, value, depth);
  const options = optionsOf(vm, value, path).map(({ when, value: option }) => ({
    when,
    summary: within(vm, when, () => summarizeOption(vm, option, depth)),
  }));
  const [first] = options;
  return first && options.length === 1 ? first.summary : { kind: "choice", options };
}

/** Whether the value is true on the present path. A missing one is `false`. */
export function flagOf(vm: Interpreter, value: Value | undefined, when: Condition = ALWAYS): Flag {
  if (value === undefined) return false;
  const holds = vm.decide(truthOf(vm, value)) ?? "unknown";
  return holds === true ? (vm.decide(when) ?? "unknown") : holds;
}
