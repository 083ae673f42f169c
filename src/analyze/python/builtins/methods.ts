import { Dict, NativeFunction, Sequence, Text, type Value } from "../values/value.ts";
import { DICT_METHODS } from "./dict-methods.ts";
import { LIST_METHODS, MUTABLE_METHODS, TUPLE_METHODS } from "./list-methods.ts";
import { type Method, type Methods, entryOf } from "./native.ts";
import { SET_METHODS } from "./set-methods.ts";
import { stringMethod, stringMethodNames } from "./string-methods.ts";

function sequenceMethods(type: string): Methods<Sequence>[] {
  if (type === "list") return [LIST_METHODS, MUTABLE_METHODS, TUPLE_METHODS];
  if (type === "set") return [SET_METHODS, MUTABLE_METHODS];
  return type === "tuple" ? [TUPLE_METHODS] : [];
}

export function methodNames(type: string): string[] {
  if (type === "str") return stringMethodNames();
  return type === "dict" ? Object.keys(DICT_METHODS) : sequenceMethods(type).flatMap((table) => Object.keys(table));
}

function bind<Self extends Value>(self: Self, name: string, method: Method<Self> | undefined): Value | undefined {
  return method && new NativeFunction(name, (vm, args) => method(vm, self, args));
}

export function builtinMethod(value: Value, name: string): Value | undefined {
  if (typeof value === "string" || value instanceof Text) return bind(value, name, stringMethod(name));
  if (value instanceof Dict) return bind(value, name, entryOf(DICT_METHODS, name));
  if (!(value instanceof Sequence)) return undefined;
  return bind(value, name, sequenceMethods(value.type).find((table) => Object.hasOwn(table, name))?.[name]);
}
