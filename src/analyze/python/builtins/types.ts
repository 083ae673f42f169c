import { concatMap } from "../../../base/concat-map.ts";
import { ALWAYS } from "../../../conditions/condition.ts";
import { Arguments } from "../evaluate/arguments.ts";
import { setUnknownAttribute } from "../evaluate/attribute-table.ts";
import { bound, getAttribute, setOwnAttribute } from "../evaluate/attributes.ts";
import { call } from "../evaluate/calls.ts";
import { buildInstance } from "../evaluate/classes.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import { numberValue } from "../evaluate/operators.ts";
import type { Interpreter } from "../interpreter.ts";
import { forEachOption, fromCondition } from "../values/choice.ts";
import { makeDict } from "../values/dict.ts";
import { insertItems, sequenceOf } from "../values/sequence.ts";
import { toText } from "../values/text.ts";
import { truthOf } from "../values/truth.ts";
import {
  BoundMethod,
  Dict,
  Instance,
  type Item,
  Native,
  type NativeBody,
  NativeFunction,
  NativeMethod,
  PyClass,
  PyFunction,
  Sequence,
  unwrapped,
  type Value,
} from "../values/value.ts";
import { ClassMethod, Property, StaticMethod } from "./descriptors.ts";
import { dictFromKeys, updateDict } from "./dict-methods.ts";
import { methodNames } from "./methods.ts";
import { afford, pure, unfollowedCall } from "./native.ts";
import { addToSet, makeSet } from "./set-methods.ts";

/** A method as its type holds it, such as `str.lower`. */
class UnboundMethod extends Native {
  readonly typeName = "function";
  constructor(private readonly name: string) {
    super();
  }

  override call(vm: Interpreter, args: Arguments): Value {
    return forEachOption(vm, args.get(0) ?? null, (self) => {
      if (self instanceof Instance && self.inner === undefined) return unfollowedCall(vm, this.name, args);
      return call(vm, getAttribute(vm, unwrapped(self), this.name, args.site), args.withoutFirst());
    });
  }

  override bind(_vm: Interpreter, self: Value | undefined): Value {
    return self === undefined ? this : new BoundMethod(self, this);
  }
}

function givenItems(vm: Interpreter, args: Arguments): readonly Item[] {
  const items = concatMap(args.items(), ({ value }) => itemsOf(vm, value, args.site));
  return afford(vm, items.length) ? items : [{ value: vm.unfollowed(args.site), when: ALWAYS, repeats: true }];
}

function fill(vm: Interpreter, { inner }: Instance, args: Arguments): null {
  if (inner instanceof Dict) updateDict(vm, inner, args);
  else if (inner instanceof Sequence) (inner.type === "set" ? addToSet : insertItems)(vm, inner, givenItems(vm, args));
  return null;
}

/** A class whose own values are built-in ones. An instance of a subclass holds one as its `inner`. */
export function valueType(name: string, convert: NativeBody, bases: readonly PyClass[] = []): PyClass {
  const isMutable = [name, ...bases.map((base) => base.name)].some((type) => ["dict", "list", "set"].includes(type));
  const allocate = (vm: Interpreter, cls: PyClass, args: Arguments): Instance =>
    Object.assign(new Instance(cls, vm.creation()), {
      inner: convert(vm, isMutable ? new Arguments(args.site) : args),
    });
  const attributes = new Map<string, Value>(methodNames(name).map((method) => [method, new UnboundMethod(method)]));
  const type: PyClass = new PyClass(name, bases, attributes, {
    construct(vm, args, cls) {
      if (cls === type) return convert(vm, args);
      if (cls.lookUp("__new__") instanceof PyFunction) return buildInstance(vm, cls, args);
      const self = allocate(vm, cls, args);
      const initialise = cls.lookUp("__init__");
      if (initialise !== undefined) call(vm, bound(vm, initialise, self, cls, args.site), args);
      return self;
    },
  });
  attributes.set(
    "__new__",
    new NativeFunction("__new__", (vm, args) =>
      allocate(vm, args.positional[0] instanceof PyClass ? args.positional[0] : type, args.withoutFirst()),
    ),
  );
  if (isMutable) attributes.set("__init__", new NativeMethod(fill));
  if (name === "dict") attributes.set("fromkeys", new NativeFunction("fromkeys", dictFromKeys));
  return type;
}

/** A class whose instances are modelled objects. What a subclass makes of it is not followed. */
export function nativeType(name: string, make: NativeBody): PyClass {
  const type: PyClass = new PyClass(name, [], new Map(), {
    construct: (vm, args, cls) => (cls === type ? make(vm, args) : unfollowedCall(vm, name, args)),
  });
  return type;
}

function toInteger(_vm: Interpreter, [value = 0, base]: readonly Value[]): Value | undefined {
  if (base !== undefined) return undefined;
  if (typeof value === "string") return /^\s*[-+]?\d{1,15}\s*$/.test(value) ? Number(value) + 0 : undefined;
  return typeof value === "number" || typeof value === "boolean" ? Math.trunc(Number(value)) + 0 : undefined;
}

export function toDict(vm: Interpreter, args: Arguments): Dict {
  return updateDict(vm, makeDict(vm), args);
}

export function toList(vm: Interpreter, args: Arguments): Sequence {
  return sequenceOf(vm, "list", givenItems(vm, args));
}

function objectType(): PyClass {
  const setDirectly = new NativeMethod((vm, self, { positional: [name, value = null], site }) => {
    if (typeof name === "string") setOwnAttribute(vm, self, name, value);
    else setUnknownAttribute(vm, self, value, site);
    return null;
  });
  return new PyClass("object", [], new Map([["__setattr__", setDirectly]]));
}

export function builtinTypes(): PyClass[] {
  const int = valueType("int", pure("int", "number", toInteger));
  return [
    objectType(),
    int,
    valueType("bool", (vm, args) => fromCondition(vm, truthOf(vm, args.get(0) ?? false)), [int]),
    valueType(
      "float",
      pure("float", "number", (_vm, [value], site) =>
        typeof value === "number" ? numberValue(value, true, site) : undefined,
      ),
    ),
    valueType("str", (vm, args) =>
      args.values().length > 1 || args.isOpen
        ? unfollowedCall(vm, "str", args)
        : toText(vm, args.values().length > 0 ? (args.get(0, "object") ?? null) : "", args.site),
    ),
    valueType("list", toList),
    valueType("tuple", (vm, args) => sequenceOf(vm, "tuple", givenItems(vm, args))),
    valueType("set", (vm, args) => makeSet(vm, givenItems(vm, args))),
    valueType("frozenset", (vm, args) => makeSet(vm, givenItems(vm, args))),
    valueType("dict", toDict),
    ...["bytes", "bytearray", "complex"].map((name) =>
      valueType(
        name,
        pure(name, "object", () => undefined),
      ),
    ),
    nativeType("property", (_vm, args) => new Property(args.get(0, "fget") ?? null, args.get(1, "fset") ?? undefined)),
    nativeType("staticmethod", (_vm, args) => new StaticMethod(args.get(0) ?? null)),
    nativeType("classmethod", (_vm, args) => new ClassMethod(args.get(0) ?? null)),
    new PyClass("NoneType"),
  ];
}
