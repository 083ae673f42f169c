import { LIMITS } from "../../../base/limits.ts";
import type { Interpreter } from "../interpreter.ts";
import {
  BoundMethod,
  Choice,
  Dict,
  Instance,
  isScalar,
  PyClass,
  PyFunction,
  PyModule,
  Sequence,
  type Value,
} from "./value.ts";

/**
 * Notes that values went where they cannot be followed, and returns the project's code among them:
 * functions, classes, modules and objects with methods, which may be run from there.
 */
export function escape(vm: Interpreter, values: readonly Value[]): Value[] {
  const code: Value[] = [];
  if (values.every(isScalar)) return code;
  const seen = new Set<Value>();
  const pending: { readonly value: Value; readonly depth: number }[] = [];
  const add = (value: Value, depth: number): void => {
    if (!isScalar(value) && depth <= LIMITS.valueDepth) pending.push({ value, depth });
  };
  for (const value of values) add(value, 0);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { value, depth } = next;
    if (seen.has(value)) continue;
    if (value instanceof Choice) {
      seen.add(value);
      for (const option of value.options) add(option.value, depth);
      add(value.fallback ?? null, depth);
    } else if (value instanceof Sequence) {
      seen.add(value);
      vm.noteRead(value.creation, value);
      for (const item of value.items) add(item.value, depth + 1);
    } else if (value instanceof Dict) {
      seen.add(value);
      vm.noteRead(value.creation, value);
      for (const entry of value.entries.values()) add(entry.value, depth + 1);
    } else if (value instanceof Instance) {
      vm.journal.add(vm.escaped, value);
      if (!value.payload && value.cls.definition && !value.cls.members) code.push(value);
    } else if (value instanceof PyFunction || value instanceof BoundMethod || value instanceof PyModule)
      code.push(value);
    else if (value instanceof PyClass && value.definition) code.push(value);
  }
  return code;
}
