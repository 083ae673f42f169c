import { type Condition, anyOf, openCondition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { fromCondition } from "../values/choice.ts";
import { hashOf } from "../values/dict.ts";
import { exactValues } from "../values/sequence.ts";
import { known, truthOf } from "../values/truth.ts";
import { Unknown, computed } from "../values/unknown.ts";
import {
  BoundMethod,
  Dict,
  Instance,
  Native,
  NativeFunction,
  PyClass,
  PyFunction,
  Sequence,
  Text,
  type Value,
} from "../values/value.ts";
import { builtinClass } from "./index.ts";
import { entryOf } from "./native.ts";

function builtinTypeName(value: Value): string | undefined {
  if (value === null) return "NoneType";
  if (typeof value === "string" || value instanceof Text) return "str";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "number") return Number.isInteger(value) ? "int" : "float";
  if (value instanceof Sequence) return value.type === "iterator" ? undefined : value.type;
  if (value instanceof Unknown) return value.type === "str" || value.type === "bool" ? value.type : undefined;
  return value instanceof Dict ? "dict" : undefined;
}

export function classOf(vm: Interpreter, value: Value): PyClass | undefined {
  if (value instanceof Instance) return value.cls;
  if (value instanceof PyClass) return value.metaclass ?? builtinClass(vm, "type");
  const name = builtinTypeName(value);
  return name === undefined ? undefined : builtinClass(vm, name);
}

/** The built-in types that belong to each abstract class, or alias in `typing`. */
const ABSTRACT_TYPES: Readonly<Record<string, readonly string[]>> = {
  Mapping: ["dict"],
  MutableMapping: ["dict"],
  Dict: ["dict"],
  List: ["list"],
  Tuple: ["tuple"],
  MutableSequence: ["list"],
  Sequence: ["list", "tuple", "str"],
  Iterable: ["list", "tuple", "str", "dict", "set"],
  Number: ["int", "float", "bool"],
};
const STRUCTURAL_PACKAGES = /^(typing|typing_extensions|collections|numbers|types|six|builtins|os)\./;

function isExternalSubclass(cls: PyClass, name: string): boolean | undefined {
  if (cls.unknownBase) return cls.unknownBase.external === name || undefined;
  const isPlain = cls.mro.every((ancestor) => ancestor.definition);
  if (!STRUCTURAL_PACKAGES.test(name))
    return isPlain || cls.lookUp("__new__") instanceof NativeFunction || cls.name === "NoneType" ? false : undefined;
  const members = entryOf(ABSTRACT_TYPES, name.slice(name.lastIndexOf(".") + 1));
  if (members && cls.mro.some((ancestor) => !ancestor.definition && members.includes(ancestor.name))) return true;
  return members && !cls.definition && cls.bases.length === 0 ? false : undefined;
}

function isSubclass(cls: PyClass, target: Value): boolean | undefined {
  if (target instanceof Unknown)
    return target.external === undefined ? undefined : isExternalSubclass(cls, target.external);
  if (!(target instanceof PyClass)) return undefined;
  if (cls.mro.includes(target) || (target.name === "object" && !target.definition)) return true;
  // A `defaultdict` or a `frozenset` is a plain dict or set here.
  const isVariant =
    !cls.definition &&
    !target.definition &&
    (target.name === "frozenset"
      ? cls.name === "set"
      : ["dict", "list"].includes(cls.name) && target.bases.includes(cls));
  return isVariant || (cls.unknownBase && (!target.definition || cls.unknownBase.mayHoldComponents))
    ? undefined
    : false;
}

function isInstance(vm: Interpreter, value: Value, target: Value): boolean | undefined {
  const cls = classOf(vm, value);
  if (cls) return isSubclass(cls, target);
  if (!(target instanceof PyClass)) return undefined;
  if (target.name === "object") return true;
  if (value instanceof Unknown)
    return value.type === "number" && target.name !== "int" && target.name !== "float" ? false : undefined;
  return value instanceof Native && value.typeName === target.name;
}

/** When the test holds for a class, or for any in a tuple or union of them. */
function holdsForAny(
  vm: Interpreter,
  subject: Value,
  target: Value,
  site: Span,
  test: (target: Value) => boolean | undefined,
): Condition {
  const union = target instanceof Unknown && target.derivation?.name === "|" ? target.derivation.operands : undefined;
  const parts = target instanceof Sequence ? exactValues(vm, itemsOf(vm, target, site)) : union;
  if (parts)
    return anyOf(
      parts.map((part) =>
        part instanceof Sequence
          ? openCondition()
          : holdsForAny(vm, subject, part ?? builtinClass(vm, "NoneType"), site, test),
      ),
    );
  const answer = test(target);
  if (answer !== undefined) return known(answer);
  return truthOf(
    vm,
    computed("isinstance", [subject, target instanceof Unknown ? target : hashOf(target)], site, "bool"),
  );
}

export function testInstance(
  vm: Interpreter,
  [value = null, target = null]: readonly Value[],
  { site }: Arguments,
): Value {
  return fromCondition(
    vm,
    holdsForAny(vm, value, target, site, (part) => isInstance(vm, value, part)),
  );
}

export function testSubclass(
  vm: Interpreter,
  [cls = null, target = null]: readonly Value[],
  { site }: Arguments,
): Value {
  return fromCondition(
    vm,
    holdsForAny(vm, cls, target, site, (part) => (cls instanceof PyClass ? isSubclass(cls, part) : undefined)),
  );
}

export function isCallable(value: Value): boolean | undefined {
  if (value instanceof Unknown)
    return value.wraps !== undefined || (value.type && value.type !== "object" ? false : undefined);
  if (value instanceof Instance)
    return value.cls.lookUp("__call__") !== undefined || (value.cls.unknownBase ? undefined : false);
  return value instanceof Native
    ? value.call !== undefined
    : value instanceof PyFunction || value instanceof BoundMethod || value instanceof PyClass;
}
