import type { Span } from "../../../text/source.ts";
import { ClassMethod, Property, StaticMethod } from "../builtins/descriptors.ts";
import { builtinClass } from "../builtins/index.ts";
import { firstArgument } from "../builtins/native.ts";
import { Arguments } from "../evaluate/arguments.ts";
import { call, callWith } from "../evaluate/calls.ts";
import { createClass } from "../evaluate/classes.ts";
import { dictItem, getItem } from "../evaluate/items.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { forEachOption } from "../values/choice.ts";
import { hashOf, makeDict } from "../values/dict.ts";
import { makeSequence } from "../values/sequence.ts";
import { toText } from "../values/text.ts";
import { Unknown, computed } from "../values/unknown.ts";
import { Dict, Instance, Native, NativeMethod, PyClass, PyFunction, Sequence, type Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";
import { listedNames } from "./records.ts";

class Auto extends Native {
  readonly typeName = "auto";
  /** `start` is the value of the first member. */
  constructor(readonly start: Value = 1) {
    super();
  }
}

function isMember(name: string, value: Value): boolean {
  if (/^__|^_.*_$/.test(name) || value instanceof PyFunction) return false;
  return value instanceof Native
    ? !value.bind
    : !(value instanceof Instance && value.cls.lookUp("__get__") !== undefined);
}

function inherits(cls: PyClass, ...names: string[]): boolean {
  return cls.mro.some((ancestor) => !ancestor.definition && names.includes(ancestor.name));
}

function nextValue(
  vm: Interpreter,
  cls: PyClass,
  name: string,
  { start }: Auto,
  earlier: readonly Value[],
  site: Span,
): Value {
  const generate = cls.lookUp("_generate_next_value_");
  if (generate instanceof PyFunction || generate instanceof StaticMethod)
    return callWith(vm, generate, [name, start, earlier.length, makeSequence(vm, "list", earlier)], site);
  if (inherits(cls, "StrEnum")) return name.toLowerCase();
  if (earlier.length === 0) return start;
  const last = earlier.at(-1) ?? 0;
  if (typeof last !== "number") return computed("auto", [last], site, "number");
  return inherits(cls, "Flag") ? 2 ** last.toString(2).replace(/^0$/, "").length : last + 1;
}

function makeMember(vm: Interpreter, cls: PyClass, name: string, given: Value, site: Span): Instance {
  const parts = given instanceof Sequence && given.type === "tuple" ? given.items.map((item) => item.value) : [given];
  const [allocate, initialise] = [cls.lookUp("__new__"), cls.lookUp("__init__")];
  const made = allocate instanceof PyFunction ? callWith(vm, allocate, [cls, ...parts], site) : undefined;
  const member = made instanceof Instance ? made : new Instance(cls, vm.creation());
  let value = member.attributes.get("_value_");
  if (value === undefined) value = member.inner === undefined ? given : member.inner;
  if (member.inner === undefined && inherits(cls, "str", "int", "float"))
    member.inner = value = inherits(cls, "str") ? toText(vm, value, site) : value;
  member.attributes.set("_name_", name).set("_value_", value);
  if (initialise instanceof PyFunction) call(vm, initialise, new Arguments(site, [member, ...parts]));
  for (const attribute of ["name", "value"]) {
    if (!(cls.lookUp(attribute) instanceof Property))
      member.attributes.set(attribute, member.attributes.get(`_${attribute}_`) ?? null);
  }
  return member;
}

function collectMembers(vm: Interpreter, cls: PyClass, site: Span): void {
  const byValue = new Map<string, Instance>();
  const byName: [string, Value][] = [];
  const values: Value[] = [];
  for (const [name, given] of [...cls.attributes]) {
    if (!isMember(name, given)) continue;
    const value = given instanceof Auto ? nextValue(vm, cls, name, given, values, site) : given;
    const member = byValue.get(hashOf(value)) ?? makeMember(vm, cls, name, value, site);
    byValue.set(hashOf(value), member);
    values.push(value);
    byName.push([name, member]);
    cls.attributes.set(name, member);
  }
  cls.members = [...byValue.values()];
  cls.attributes.set("__members__", makeDict(vm, byName));
  cls.attributes.set(
    "_value2member_map_",
    makeDict(
      vm,
      cls.members.map((member) => [member.attributes.get("_value_") ?? null, member]),
    ),
  );
  // A base such as `str` comes first, and would otherwise decide how the class is called.
  Object.assign(cls.hooks, { construct });
}

function defineByCall(vm: Interpreter, base: PyClass, args: Arguments): Value {
  const [name, listed = null] = [args.get(0, "value"), args.get(1, "names")];
  const entries = listedNames(vm, listed, args.site);
  const names = new Map<string, Value>();
  for (const entry of entries ?? [null]) {
    const key = entry instanceof Sequence ? getItem(vm, entry, 0, args.site) : entry;
    if (typeof key !== "string") return callUnmodelled(vm, "enum.Enum", args);
    names.set(
      key,
      listed instanceof Dict
        ? getItem(vm, listed, key, args.site)
        : entry instanceof Sequence
          ? getItem(vm, entry, 1, args.site)
          : new Auto(args.get(undefined, "start")),
    );
  }
  const mixin = args.get(undefined, "type");
  return createClass(
    vm,
    typeof name === "string" ? name : "Enum",
    mixin ? [mixin, base] : [base],
    { names, fields: [] },
    new Arguments(args.site),
  );
}

function construct(vm: Interpreter, args: Arguments, cls: PyClass): Value {
  const byValue = cls.lookUp("_value2member_map_");
  if (args.get(1, "names") !== undefined || !(byValue instanceof Dict)) return defineByCall(vm, cls, args);
  const isOpen = cls.lookUp("_missing_") instanceof ClassMethod || inherits(cls, "Flag");
  const other = (): Value => new Unknown("is a member that is worked out at run time", args.site);
  return forEachOption(vm, args.get(0, "value") ?? null, (value) =>
    value instanceof Instance && value.cls === cls
      ? value
      : dictItem(vm, byValue, value, args.site, isOpen ? other : undefined),
  );
}

export function enumModule(vm: Interpreter): Value {
  const qualifiedName = new NativeMethod((_, self) => {
    const name = self.attributes.get("_name_");
    return typeof name === "string" ? `${self.cls.name}.${name}` : self.cls.name;
  });
  const asValue = new NativeMethod((_, self, { site }) => toText(vm, self.attributes.get("_value_") ?? null, site));
  const base = new PyClass("Enum", [], new Map([["__str__", qualifiedName]]), {
    construct,
    onSubclass: collectMembers,
  });
  const mixed = (name: string, type: string, parent = base): PyClass =>
    new PyClass(name, [parent, builtinClass(vm, type)], new Map([["__str__", asValue]]));
  const flag = new PyClass("Flag", [base]);
  return new NativeModule("enum", {
    Enum: base,
    Flag: flag,
    StrEnum: mixed("StrEnum", "str"),
    IntEnum: mixed("IntEnum", "int"),
    IntFlag: mixed("IntFlag", "int", flag),
    auto: () => new Auto(),
    unique: firstArgument,
  });
}
