import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import type { ClassDefinition } from "../syntax/nodes.ts";
import { optionsOf } from "../values/choice.ts";
import { makeDict } from "../values/dict.ts";
import { escape } from "../values/escape.ts";
import { makeSequence } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import { Instance, Native, NativeFunction, PyClass, PyFunction, type Value } from "../values/value.ts";
import { Arguments } from "./arguments.ts";
import { bound, getAttribute, inheritedUnknown, setAttribute, setOwnAttribute } from "./attributes.ts";
import { call, callMethod } from "./calls.ts";
import { evaluate } from "./expressions.ts";
import { Scope } from "./scope.ts";
import { runBlock } from "./statements.ts";

/** Bases that add nothing that matters here. */
const INERT_BASES = /^(abc|typing|typing_extensions)\./;

function resolveBases(
  vm: Interpreter,
  values: readonly Value[],
  site: Span,
): { bases: PyClass[]; unknownBase: Unknown | undefined } {
  const bases: PyClass[] = [];
  let unknownBase: Unknown | undefined;
  for (const value of values) {
    const options = optionsOf(vm, value).map((option) => option.value);
    let base = options.find((option) => option instanceof PyClass) ?? options[0] ?? null;
    // `Generic[T]` is `Generic`.
    while (base instanceof Unknown && base.derivation?.operation === "item") base = base.derivation.operands[0] ?? null;
    for (const library of vm.codebase.libraries)
      if (base instanceof Unknown) base = library.resolveBase?.(vm, base) ?? base;
    if (base instanceof PyClass) bases.push(base);
    else if (!(base instanceof Unknown)) unknownBase = vm.unfollowed(site);
    else if (!INERT_BASES.test(base.external ?? "")) unknownBase = base;
  }
  return { bases, unknownBase };
}

export function createClass(
  vm: Interpreter,
  name: string,
  baseValues: readonly Value[],
  body: Pick<Scope, "names" | "fields">,
  keywords: Arguments,
): PyClass {
  const { site } = keywords;
  const { bases, unknownBase } = resolveBases(vm, baseValues, site);
  const cls = new PyClass(name, bases, body.names);
  cls.unknownBase ??= unknownBase;
  cls.fields = body.fields ?? [];
  cls.definition = { span: site };
  cls.creation = vm.creation();
  const metaclass = keywords.get(undefined, "metaclass");
  if (metaclass instanceof PyClass && metaclass.definition) cls.metaclass = metaclass;
  keywords.deleteKeyword("metaclass");
  for (const base of bases) if (base.definition) vm.journal.append(base.subclasses, cls);
  for (const [attribute, value] of [...body.names]) {
    if (value instanceof Instance) callMethod(vm, value, "__set_name__", [cls, attribute], site);
  }
  cls.hooks.onSubclass?.(vm, cls, site);
  const hook = cls.lookUp("__init_subclass__", cls);
  if (hook !== undefined)
    call(
      vm,
      hook instanceof PyFunction ? hook : bound(vm, hook, undefined, cls, site),
      hook instanceof PyFunction ? keywords.withFirst(cls) : keywords,
    );
  return cls;
}

export function defineClass(vm: Interpreter, node: ClassDefinition): Value {
  const bases = node.bases.map((base) => evaluate(vm, base));
  const keywords = new Arguments(node);
  for (const keyword of node.keywords)
    if (keyword.name !== undefined) keywords.set(keyword.name, evaluate(vm, keyword.value));
  const { frame } = vm;
  const outer = frame.scope;
  const scope = new Scope("class", outer, vm.creation());
  scope.fields = [];
  scope.names.set("__module__", outer.globals.names.get("__name__") ?? "");
  frame.scope = scope;
  runBlock(vm, node.body);
  frame.scope = outer;
  const cls = createClass(vm, node.name.name, bases, scope, keywords);
  scope.owner = cls;
  const initialise = cls.metaclass?.lookUp("__init__");
  if (initialise instanceof PyFunction) {
    call(
      vm,
      initialise,
      new Arguments(node, [cls, cls.name, makeSequence(vm, "tuple", cls.bases), makeDict(vm, scope.names)]),
    );
  }
  // A metaclass with its own `__new__` may rewrite the class at will.
  if (cls.metaclass?.lookUp("__new__") instanceof PyFunction) cls.unknownBase ??= vm.unfollowed(node.name);
  return cls;
}

/** What an unmodelled base is taken to do with its arguments: keep them, keywords under their names. */
function initialiseByUnknown(vm: Interpreter, self: Instance, args: Arguments): null {
  escape(vm, args.values());
  const isSettings = /Settings$/.test(self.cls.unknownBase?.external ?? "");
  for (const name of self.cls.mro.flatMap((cls) => cls.fields)) {
    const fallback = self.cls.lookUp(name);
    if (fallback instanceof Instance || !(isSettings || args.isOpen || args.lenient || args.positional.length > 0))
      continue;
    self.attributes.set(name, new Unknown("is a field that is set at run time", args.site, { label: name }));
  }
  for (const [name, { value }] of args.keywords) setAttribute(vm, self, name, value, args.site);
  return null;
}

export function instantiate(vm: Interpreter, cls: PyClass, args: Arguments): Value {
  const intercept = cls.metaclass?.lookUp("__call__");
  return intercept instanceof PyFunction ? call(vm, intercept, args.withFirst(cls)) : construct(vm, cls, args);
}

function construct(vm: Interpreter, cls: PyClass, args: Arguments): Value {
  if (cls.hooks.construct) return cls.hooks.construct(vm, args, cls);
  return buildInstance(vm, cls, args);
}

export function buildInstance(vm: Interpreter, cls: PyClass, args: Arguments): Value {
  const allocate = cls.lookUp("__new__");
  const made =
    allocate instanceof PyFunction ? call(vm, allocate, args.withFirst(cls)) : new Instance(cls, vm.creation());
  const initialise = cls.lookUp("__init__");
  for (const { value: self, when } of optionsOf(vm, made)) {
    if (!(self instanceof Instance)) continue;
    const run = (): void => {
      if (initialise !== undefined) call(vm, bound(vm, initialise, self, cls, args.site), args);
      else if (cls.unknownBase) initialiseByUnknown(vm, self, args);
    };
    if (self === made) run();
    else vm.assuming(when, run);
  }
  return made;
}

/** What `super()` gives. */
export class Super extends Native {
  readonly typeName = "super";
  constructor(
    private readonly after: PyClass,
    private readonly self: Instance | PyClass,
  ) {
    super();
  }

  override attribute(vm: Interpreter, name: string, site: Span): Value | undefined {
    const { self } = this;
    const cls = self instanceof Instance ? self.cls : self;
    if (name === "__call__" && self instanceof PyClass)
      return new NativeFunction(name, (_, args) => construct(vm, self, args));
    const found = cls.lookUp(name, this.after);
    if (found !== undefined) return bound(vm, found, self instanceof Instance ? self : undefined, cls, site);
    if (name === "__new__")
      return new NativeFunction(
        name,
        (_, args) => new Instance(args.positional[0] instanceof PyClass ? args.positional[0] : cls, vm.creation()),
      );
    if (name === "__setattr__" && self instanceof Instance) {
      return new NativeFunction(name, (_, { positional: [key, value = null] }) => {
        if (typeof key === "string") setOwnAttribute(vm, self, key, value);
        return null;
      });
    }
    if (name === "__init__" || name === "__init_subclass__") {
      return new NativeFunction(name, (_, args) =>
        self instanceof Instance && cls.unknownBase ? initialiseByUnknown(vm, self, args) : null,
      );
    }
    return self instanceof Instance && self.inner !== undefined
      ? getAttribute(vm, self.inner, name, site)
      : inheritedUnknown(cls, name, site);
  }
}
