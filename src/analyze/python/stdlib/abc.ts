import { builtinClass } from "../builtins/index.ts";
import { firstArgument } from "../builtins/native.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import type { Value } from "../values/value.ts";

export function abcModule(vm: Interpreter): Value {
  return new NativeModule("abc", {
    ABCMeta: builtinClass(vm, "type"),
    abstractmethod: firstArgument,
    abstractproperty: builtinClass(vm, "property"),
    abstractclassmethod: builtinClass(vm, "classmethod"),
    abstractstaticmethod: builtinClass(vm, "staticmethod"),
  });
}
