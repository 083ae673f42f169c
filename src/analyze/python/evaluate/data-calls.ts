import { NEVER } from "../../../base/condition.ts";
import type { Interpreter } from "../interpreter.ts";
import { MIN_DATA_CALL_STEPS } from "../limits.ts";
import { isCertain } from "../values/sequence.ts";
import { Unknown, deriveFresh } from "../values/unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  Native,
  PyFunction,
  Sequence,
  Text,
  type Value,
  isPrimitive,
} from "../values/value.ts";
import type { Arguments } from "./arguments.ts";

const MAX_INSPECTED = 300;

/** Whether the values are data alone, with no library object or code inside, and whether any of it is unknown. */
function inspect(values: readonly Value[]): "known" | "vague" | "more-than-data" {
  let isVague = false;
  const pending = new Set(values);
  for (const value of pending) {
    if (isPrimitive(value)) continue;
    let inner: readonly Value[] = [];
    if (value instanceof Unknown) {
      if (value.hides) return "more-than-data";
      isVague = true;
      inner = value.added?.map((item) => item.value) ?? [];
    } else if (value instanceof Choice) {
      isVague = true;
      inner = [...value.options.map((option) => option.value), value.fallback ?? null];
    } else if (value instanceof Sequence || value instanceof Dict) {
      const items = value instanceof Dict ? [...value.entries.values()] : value.items;
      isVague ||= !items.every(isCertain);
      inner = items.map((item) => item.value);
    } else if (value instanceof Text) isVague = true;
    else if (
      value instanceof PyFunction ||
      (value instanceof Instance && (value.payload || !value.cls.definition)) ||
      (value instanceof Native && !value.text)
    )
      return "more-than-data";
    for (const item of inner) if (!isPrimitive(item) && pending.size < MAX_INSPECTED) pending.add(item);
  }
  return isVague ? "vague" : "known";
}

function kindOf(value: Value): string {
  if (isPrimitive(value)) return JSON.stringify(value);
  return value instanceof Instance
    ? value.cls.name
    : value instanceof Sequence
      ? "[]"
      : value instanceof Dict
        ? "{}"
        : "?";
}

function sizeOf(value: Value): number {
  return value instanceof Sequence
    ? value.items.length
    : value instanceof Dict
      ? value.entries.size
      : value instanceof Instance
        ? value.attributes.size
        : 0;
}

/**
 * Callbacks spend most of their code on data. Once a long call has shown that it builds nothing and
 * that its result is not known, a like call is not followed again.
 */
export function unlessDataCall(vm: Interpreter, callee: PyFunction, args: Arguments, follow: () => Value): Value {
  // What a closure does hangs on more than its arguments.
  if (vm.epoch === 0 || !vm.frame.callee || callee.closure.kind === "function") return follow();
  const { dataCalls } = vm.workspace;
  const values = args.values();
  const known = dataCalls.get(callee.node);
  const signature = (): string => `${values.map(kindOf).join()} ${[...args.keywords.keys()].join()}`;
  if (known?.has(signature()) && inspect(values) !== "more-than-data") {
    const result = deriveFresh({ operation: "call", name: callee.name, operands: [callee, ...values] }, args.site, {
      hides: false,
      varies: true,
    });
    vm.watcher?.calledUnknown?.(result, args);
    return result;
  }
  const { steps, effects } = vm;
  const sizes = values.map(sizeOf);
  const result = follow();
  if (vm.steps - steps < MIN_DATA_CALL_STEPS || vm.effects !== effects || vm.path === NEVER) return result;
  if (values.every((value, index) => sizeOf(value) === sizes[index]) && inspect([result]) === "vague")
    dataCalls.set(callee.node, (known ?? new Set<string>()).add(signature()));
  return result;
}
