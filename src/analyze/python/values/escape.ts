import type { Interpreter } from "../interpreter.ts";
import { MAX_VALUE_DEPTH } from "../limits.ts";
import { Unknown } from "./unknown.ts";
import {
  BoundMethod,
  Choice,
  Dict,
  Instance,
  isPrimitive,
  PyClass,
  PyFunction,
  PyModule,
  Sequence,
  Text,
  type Value,
} from "./value.ts";

function isInert(value: Value): boolean {
  return isPrimitive(value) || value instanceof Unknown || value instanceof Text;
}

function partsOf(value: Sequence | Dict | Choice): Value[] {
  const parts: Value[] = [];
  const held = value instanceof Sequence ? value.items : value instanceof Dict ? value.entries.values() : value.options;
  for (const part of held) if (!isInert(part.value)) parts.push(part.value);
  if (value instanceof Choice && value.fallback !== undefined) parts.push(value.fallback);
  return parts;
}

/**
 * Notes that values went where they cannot be followed, and returns the project's code among them:
 * functions, classes, modules and objects with methods, which may be run from there.
 */
export function escape(vm: Interpreter, values: readonly Value[]): Value[] {
  const code: Value[] = [];
  if (values.every(isInert)) return code;
  const seen = new Set<Value>();
  const pending = values.map((value) => ({ value, depth: 0 }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { value, depth } = next;
    if (isInert(value) || depth > MAX_VALUE_DEPTH || seen.has(value)) continue;
    if (value instanceof Sequence || value instanceof Dict || value instanceof Choice) {
      seen.add(value);
      for (const part of partsOf(value))
        pending.push({ value: part, depth: value instanceof Choice ? depth : depth + 1 });
    } else if (value instanceof Instance) {
      vm.escaped.add(value);
      if (!value.payload && value.cls.definition && !value.cls.members) code.push(value);
    } else if (value instanceof PyFunction || value instanceof BoundMethod || value instanceof PyModule)
      code.push(value);
    else if (value instanceof PyClass && value.definition) code.push(value);
  }
  return code;
}
