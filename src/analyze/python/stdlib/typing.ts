import { builtinClass } from "../builtins/index.ts";
import { firstArgument } from "../builtins/native.ts";
import { toDict } from "../builtins/types.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { makeSequence } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import { NativeFunction, PyClass, Sequence, type Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";
import { defineNamedTuple, giveFields } from "./named-tuple.ts";

function literalValues(vm: Interpreter, type: Value | undefined): Value | undefined {
  const [origin, values = null] =
    type instanceof Unknown && type.derivation?.operation === "item" ? type.derivation.operands : [];
  if (!(origin instanceof Unknown && origin.external?.endsWith(".Literal"))) return undefined;
  return values instanceof Sequence ? values : makeSequence(vm, "tuple", [values]);
}

/** `typing`, or its backport under another name. */
export function typingModule(vm: Interpreter, name: string): Value {
  const namedTuple: PyClass = new PyClass("NamedTuple", [builtinClass(vm, "tuple")], new Map(), {
    construct: defineNamedTuple,
    onSubclass(_, cls) {
      if (cls.bases.includes(namedTuple)) giveFields(vm, cls, cls.fields, new Map(cls.attributes));
    },
  });
  const typedDict: PyClass = new PyClass("TypedDict", [], new Map(), {
    construct: (_, args, cls) => (cls === typedDict ? new PyClass("TypedDict", [typedDict]) : toDict(vm, args)),
  });
  return new NativeModule(name, {
    TYPE_CHECKING: false,
    NamedTuple: namedTuple,
    TypedDict: typedDict,
    NewType: () => new NativeFunction("NewType", firstArgument),
    cast: (_, args) => args.get(1, "val") ?? null,
    get_args: (_, args) => literalValues(vm, args.get(0)) ?? callUnmodelled(vm, "typing.get_args", args),
    ...Object.fromEntries(
      ["overload", "final", "override", "no_type_check", "runtime_checkable"].map((decorator) => [
        decorator,
        firstArgument,
      ]),
    ),
  });
}
