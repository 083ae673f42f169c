import { LIMITS } from "../../../base/limits.ts";
import { overOptions } from "../builtins/native.ts";
import { Arguments } from "../evaluate/arguments.ts";
import { getAttribute } from "../evaluate/attributes.ts";
import { call, callMethod, callWith } from "../evaluate/calls.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { makeDict } from "../values/dict.ts";
import { makeSequence } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import { Instance, Native, type NativeBody, NativeMethod, PyClass, PyFunction, type Value } from "../values/value.ts";
import { callUnmodelled, optionalDecorator } from "./calls.ts";
import { mapContents } from "./copy.ts";
import { bindFields, type RecordField } from "./records.ts";

class Field extends Native {
  readonly typeName = "Field";
  constructor(
    readonly options: Arguments,
    readonly name = "",
  ) {
    super();
  }

  option(name: string): Value | undefined {
    return this.options.get(undefined, name);
  }

  override attribute(vm: Interpreter, name: string): Value | undefined {
    if (name === "name") return this.name;
    return name === "metadata" ? (this.option(name) ?? makeDict(vm)) : this.option(name);
  }
}

const declared = new WeakMap<PyClass, readonly Field[]>();

function fieldsOf(value: Value): readonly Field[] | undefined {
  const cls = value instanceof Instance ? value.cls : value;
  return cls instanceof PyClass ? cls.mro.map((ancestor) => declared.get(ancestor)).find(Boolean) : undefined;
}

function initialise(vm: Interpreter, self: Instance, fields: readonly Field[], args: Arguments): null {
  const asRecordField = (field: Field): RecordField => {
    const [value, factory] = [field.option("default"), field.option("default_factory")];
    const fallback = factory
      ? () => callWith(vm, factory, [], args.site)
      : value === undefined
        ? undefined
        : () => value;
    return { name: field.name, keywordOnly: field.option("kw_only") === true, fallback };
  };
  const values = bindFields(vm, fields.filter((field) => field.option("init") !== false).map(asRecordField), args);
  for (const field of fields) {
    const value = values.has(field.name) ? values.get(field.name) : asRecordField(field).fallback?.();
    if (value !== undefined) self.attributes.set(field.name, value);
  }
  // Annotations are not evaluated, so the parameters of `__post_init__` tell which fields are `InitVar`s.
  const after = self.cls.lookUp("__post_init__");
  const passed =
    after instanceof PyFunction ? after.node.parameters.slice(1).filter(({ mode }) => mode === "normal") : [];
  const valueOf = (name: string): Value =>
    values.has(name)
      ? (values.get(name) ?? null)
      : new Unknown("is a field that is set at run time", args.site, { label: name });
  callMethod(
    vm,
    self,
    "__post_init__",
    passed.map(({ name }) => valueOf(name)),
    args.site,
  );
  return null;
}

function declare(cls: PyClass, name: string, keywordOnly: boolean, { site }: Arguments): Field {
  const given = cls.lookUp(name);
  const options = given instanceof Field ? given.options.withFirst() : new Arguments(site);
  if (given !== undefined && !(given instanceof Field)) options.set("default", given);
  if (keywordOnly && !options.keywords.has("kw_only")) options.set("kw_only", true);
  const field = new Field(options, name);
  const fallback = field.option("default");
  if (fallback === undefined) cls.attributes.delete(name);
  else cls.attributes.set(name, fallback);
  return field;
}

function decorate(_vm: Interpreter, cls: Value, options: Arguments): Value {
  if (!(cls instanceof PyClass)) return cls;
  const byName = new Map(
    cls.mro
      .toReversed()
      .flatMap((ancestor) => declared.get(ancestor) ?? [])
      .map((field) => [field.name, field]),
  );
  let keywordOnly = options.get(undefined, "kw_only") === true;
  for (const name of cls.fields) {
    if (name === "_") keywordOnly = true;
    else byName.set(name, declare(cls, name, keywordOnly, options));
  }
  const fields = [...byName.values()];
  declared.set(cls, fields);
  if (options.get(undefined, "init") !== false && !cls.attributes.has("__init__")) {
    cls.attributes.set("__init__", new NativeMethod((vm, self, args) => initialise(vm, self, fields, args)));
  }
  return cls;
}

function flattened(vm: Interpreter, value: Value, type: "dict" | "tuple", args: Arguments, depth = 0): Value {
  if (depth > LIMITS.valueDepth || !vm.step()) return vm.unfollowed(args.site);
  const inner = (part: Value): Value => flattened(vm, part, type, args, depth + 1);
  const fields = value instanceof Instance ? fieldsOf(value) : undefined;
  if (!fields) return mapContents(vm, value, inner);
  const pairs = fields.map(({ name }) => [name, inner(getAttribute(vm, value, name, args.site))] as const);
  return type === "dict"
    ? makeDict(vm, pairs)
    : makeSequence(
        vm,
        "tuple",
        pairs.map(([, part]) => part),
      );
}

function replace(vm: Interpreter, [self = null]: readonly Value[], args: Arguments): Value {
  const fields = fieldsOf(self);
  if (!fields || !(self instanceof Instance)) return callUnmodelled(vm, "dataclasses.replace", args);
  const changed = args.withoutFirst();
  for (const field of args.moreKeywords ? [] : fields) {
    if (field.option("init") !== false && !changed.keywords.has(field.name))
      changed.set(field.name, getAttribute(vm, self, field.name, args.site));
  }
  return call(vm, self.cls, changed);
}

export function dataclassesModule(): Value {
  const flatten = (type: "dict" | "tuple"): NativeBody =>
    overOptions((vm, [self = null], args) =>
      fieldsOf(self) && args.keywords.size === 0
        ? flattened(vm, self, type, args)
        : callUnmodelled(vm, `dataclasses.as${type}`, args),
    );
  return new NativeModule("dataclasses", {
    dataclass: optionalDecorator("dataclass", () => true, decorate),
    field: (_vm, args) => new Field(args),
    fields: overOptions((vm, [value = null], args) => {
      const fields = fieldsOf(value);
      return fields ? makeSequence(vm, "tuple", fields) : callUnmodelled(vm, "dataclasses.fields", args);
    }),
    is_dataclass: overOptions((vm, [value = null], args) =>
      value instanceof Unknown ? callUnmodelled(vm, "dataclasses.is_dataclass", args) : fieldsOf(value) !== undefined,
    ),
    asdict: flatten("dict"),
    astuple: flatten("tuple"),
    replace: overOptions(replace),
  });
}
