import { LIMITS } from "../../../base/limits.ts";
import type { Span } from "../../../text/source.ts";
import { callMethod } from "../evaluate/calls.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { forEachOption } from "../values/choice.ts";
import { copyDict, makeDict } from "../values/dict.ts";
import { withValue } from "../values/item.ts";
import { liveItems, sequenceOf } from "../values/sequence.ts";
import { deriveFresh, Unknown } from "../values/unknown.ts";
import { Dict, Instance, isPrimitive, Sequence, type Value } from "../values/value.ts";

/** A new list, tuple, set or dict with each value converted; any other value as it is. */
export function mapContents(vm: Interpreter, value: Value, convert: (part: Value) => Value): Value {
  if (value instanceof Sequence)
    return sequenceOf(
      vm,
      value.type,
      liveItems(vm, value).map((item) => withValue(item, convert(item.value))),
    );
  if (!(value instanceof Dict)) return value;
  const copy = copyDict(vm, value);
  for (const [hash, entry] of copy.entries) copy.entries.set(hash, withValue(entry, convert(entry.value)));
  return copy;
}

function copyInstance(
  vm: Interpreter,
  source: Instance,
  convert: (part: Value) => Value,
  copies?: Map<Value, Value>,
): Instance {
  const copy = new Instance(source.cls, vm.creation());
  copies?.set(source, copy);
  for (const [name, value] of source.attributes) copy.attributes.set(name, convert(value));
  if (source.inner !== undefined) copy.inner = mapContents(vm, source.inner, convert);
  return Object.assign(copy, { payload: source.payload, rest: source.rest });
}

function copyUnknown(source: Unknown, site: Span): Unknown {
  if (source.unique || (source.type && source.type !== "object")) return source;
  const copy = deriveFresh({ operation: "operator", name: "copy", operands: [source] }, site);
  copy.added = source.added && [...source.added];
  return copy;
}

function shallowCopy(vm: Interpreter, value: Value, site: Span): Value {
  if (value instanceof Unknown) return copyUnknown(value, site);
  if (!(value instanceof Instance) || value.cls.members) return mapContents(vm, value, (part) => part);
  return callMethod(vm, value, "__copy__", [], site) ?? copyInstance(vm, value, (part) => part);
}

function deepCopy(vm: Interpreter, root: Value, site: Span): Value {
  const copies = new Map<Value, Value>();
  const copyOf = (given: Value, depth: number): Value =>
    forEachOption(vm, given, (value) => {
      if (isPrimitive(value)) return value;
      if (value instanceof Unknown) return depth === 0 ? copyUnknown(value, site) : value;
      let copy = copies.get(value);
      if (copy !== undefined) return copy;
      if (depth > LIMITS.callDepth || !vm.step()) return vm.unfollowed(site);
      const inner = (part: Value): Value => copyOf(part, depth + 1);
      if (!(value instanceof Instance) || value.cls.members) copy = mapContents(vm, value, inner);
      else copy = callMethod(vm, value, "__deepcopy__", [makeDict(vm)], site) ?? copyInstance(vm, value, inner, copies);
      copies.set(value, copy);
      return copy;
    });
  return copyOf(root, 0);
}

export function copyModule(): Value {
  return new NativeModule("copy", {
    copy: (vm, args) => forEachOption(vm, args.get(0) ?? null, (value) => shallowCopy(vm, value, args.site)),
    deepcopy: (vm, args) => deepCopy(vm, args.get(0) ?? null, args.site),
  });
}
