import type { Interpreter } from "../interpreter.ts";
import { MAX_VALUE_DEPTH } from "../limits.ts";
import {
  BoundMethod,
  Choice,
  Dict,
  Instance,
  PyClass,
  PyFunction,
  PyModule,
  Sequence,
  type Value,
  isPrimitive,
} from "./value.ts";

/**
 * Notes that values went where they cannot be followed, and returns the project's code among them:
 * functions, classes, modules and objects with methods, which may be run from there.
 */
export function escape(vm: Interpreter, values: readonly Value[]): Value[] {
  const code: Value[] = [];
  let seen: Set<Value> | undefined;
  const pending = values.map((value) => ({ value, depth: 0 }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { value, depth } = next;
    if (isPrimitive(value) || depth > MAX_VALUE_DEPTH || seen?.has(value)) continue;
    const add = (inner: Value, cost = 1): void => {
      if (!isPrimitive(inner)) pending.push({ value: inner, depth: depth + cost });
      (seen ??= new Set()).add(value);
    };
    if (value instanceof Sequence) for (const item of value.items) add(item.value);
    else if (value instanceof Dict) for (const entry of value.entries.values()) add(entry.value);
    else if (value instanceof Choice) {
      for (const option of value.options) add(option.value, 0);
      add(value.fallback ?? null, 0);
    } else if (value instanceof Instance) {
      vm.escaped.add(value);
      if (!value.payload && value.cls.definition && !value.cls.members) code.push(value);
    } else if (value instanceof PyFunction || value instanceof BoundMethod || value instanceof PyModule)
      code.push(value);
    else if (value instanceof PyClass && value.definition) code.push(value);
  }
  return code;
}
