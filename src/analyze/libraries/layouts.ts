import { call } from "../python/evaluate/calls.ts";
import type { Interpreter } from "../python/interpreter.ts";
import { forEachOption } from "../python/values/choice.ts";
import { isCallable } from "../python/builtins/type-tests.ts";
import { NativeFunction, type Value } from "../python/values/value.ts";

/** A layout with its components changed. Where it is a function, they are changed after each call. */
export function mapLayout(vm: Interpreter, layout: Value, change: (components: Value) => Value): Value {
  return forEachOption(vm, layout, (option) => {
    if (option === null) return null;
    return isCallable(option)
      ? new NativeFunction("layout", (_, args) => forEachOption(vm, call(vm, option, args), change))
      : change(option);
  });
}
