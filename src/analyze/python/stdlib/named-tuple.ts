import { ClassMethod } from "../builtins/descriptors.ts";
import { builtinClass } from "../builtins/index.ts";
import { callWithItems } from "../builtins/iterables.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { call } from "../evaluate/calls.ts";
import { getItem } from "../evaluate/items.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { makeDict } from "../values/dict.ts";
import { exactValues, makeSequence } from "../values/sequence.ts";
import { Instance, NativeFunction, NativeMethod, PyClass, Sequence, type Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";
import { bindFields, listedNames } from "./records.ts";

/** Makes the class a named tuple of those fields. */
export function giveFields(
  vm: Interpreter,
  type: PyClass,
  names: readonly string[],
  defaults: ReadonlyMap<string, Value>,
): PyClass {
  const fields = names.map((name) => ({
    name,
    fallback: defaults.has(name) ? () => defaults.get(name) ?? null : undefined,
  }));
  const allocate = (cls: Value | undefined, args: Arguments): Instance => {
    const self = new Instance(cls instanceof PyClass ? cls : type, vm.creation());
    for (const [name, value] of bindFields(vm, fields, args)) self.attributes.set(name, value);
    self.inner = makeSequence(vm, "tuple", [...self.attributes.values()]);
    return self;
  };
  const pairsOf = (self: Instance): [string, Value][] => names.map((name) => [name, self.attributes.get(name) ?? null]);
  const replace = new NativeMethod((_, self, args) => {
    const changed = args.withFirst();
    for (const [name, value] of args.moreKeywords ? [] : pairsOf(self))
      if (!changed.keywords.has(name)) changed.set(name, value);
    return allocate(self.cls, changed);
  });
  const make = new NativeFunction("_make", (_, { positional: [cls = null, source = null], site }) =>
    callWithItems(vm, cls, source, site),
  );
  type.attributes
    .set("__new__", new NativeFunction("__new__", (_, args) => allocate(args.get(0), args.withoutFirst())))
    .set("_fields", makeSequence(vm, "tuple", names))
    .set("_asdict", new NativeMethod((_, self) => makeDict(vm, pairsOf(self))))
    .set("_replace", replace)
    .set("_make", new ClassMethod(make));
  Object.assign(type.hooks, {
    construct: (_: Interpreter, args: Arguments, cls: PyClass) =>
      call(vm, cls.lookUp("__new__") ?? null, args.withFirst(cls)),
  });
  return type;
}

export function namedTupleType(
  vm: Interpreter,
  name: string,
  names: readonly string[],
  defaults: readonly Value[] = [],
): PyClass {
  const defaulted = names
    .slice(names.length - defaults.length)
    .map((field, index) => [field, defaults[index] ?? null] as const);
  return giveFields(vm, new PyClass(name, [builtinClass(vm, "tuple")]), names, new Map(defaulted));
}

/** `namedtuple(name, fields)` or `NamedTuple(name, pairs)`. */
export function defineNamedTuple(vm: Interpreter, args: Arguments): Value {
  const [name, listed = null] = [args.get(0, "typename"), args.get(1, "field_names")];
  const entries = listedNames(vm, listed, args.site);
  const names = entries?.map((entry) => (entry instanceof Sequence ? getItem(vm, entry, 0, args.site) : entry));
  const defaults = exactValues(vm, itemsOf(vm, args.get(undefined, "defaults") ?? null, args.site));
  if (!defaults || !names?.every((field) => typeof field === "string"))
    return callUnmodelled(vm, "collections.namedtuple", args);
  return namedTupleType(vm, typeof name === "string" ? name : "tuple", names, defaults);
}
