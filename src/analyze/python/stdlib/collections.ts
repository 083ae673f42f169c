import { updateDict } from "../builtins/dict-methods.ts";
import { builtinClass } from "../builtins/index.ts";
import { toDict, toList, valueType } from "../builtins/types.ts";
import { Arguments } from "../evaluate/arguments.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { makeDict } from "../values/dict.ts";
import { Dict, NativeMethod, type Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";
import { defineNamedTuple } from "./named-tuple.ts";

function fillDefaultDict(vm: Interpreter, dict: Dict, args: Arguments): Dict {
  dict.factory = args.get(0) ?? undefined;
  return updateDict(vm, dict, args.withoutFirst());
}

function deque(vm: Interpreter, args: Arguments): Value {
  const isBounded = (args.get(1, "maxlen") ?? null) !== null;
  return isBounded
    ? callUnmodelled(vm, "collections.deque", args)
    : toList(vm, new Arguments(args.site, [args.get(0, "iterable") ?? null]));
}

export function collectionsModule(vm: Interpreter): Value {
  const dict = builtinClass(vm, "dict");
  const defaultdict = valueType("defaultdict", (_, args) => fillDefaultDict(vm, makeDict(vm), args), [dict]);
  defaultdict.attributes.set(
    "__init__",
    new NativeMethod((_, { inner }, args) => {
      if (inner instanceof Dict) fillDefaultDict(vm, inner, args);
      return null;
    }),
  );
  return new NativeModule("collections", {
    OrderedDict: valueType("OrderedDict", toDict, [dict]),
    defaultdict,
    deque: valueType("deque", deque, [builtinClass(vm, "list")]),
    namedtuple: defineNamedTuple,
  });
}
