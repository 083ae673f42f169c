import { cached } from "../../../base/cached.ts";
import { ALWAYS, type Condition } from "../../../conditions/condition.ts";
import type { Component } from "../../../model/layout.ts";
import type { Span } from "../../../text/source.ts";
import { Arguments } from "../../python/evaluate/arguments.ts";
import { setOwnAttribute } from "../../python/evaluate/attributes.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { NativeModule } from "../../python/library.ts";
import { forEachOption, override } from "../../python/values/choice.ts";
import { escape } from "../../python/values/escape.ts";
import { sequenceOf } from "../../python/values/sequence.ts";
import { deriveFresh, Unknown } from "../../python/values/unknown.ts";
import { Instance, NativeMethod, payloadOf, PyClass, type Value } from "../../python/values/value.ts";
import { positionalProps } from "./positional-props.ts";
import { dashOf, noteUse } from "./process.ts";

export interface ComponentKind {
  readonly library: string;
  readonly type: string;
}

/** How a component was built. Its properties are the attributes of its instance. */
export class Built {
  private static count = 0;
  readonly number = Built.count++;
  origin: "user" | "library" = "user";
  caught: Component["caught"] = undefined;
  /** Its properties, and where each was given or last set. */
  readonly spans = new Map<
    string,
    { readonly span: Span; readonly valueSpan: Span; readonly when?: Condition; readonly isSetLater?: true }
  >();
  /** Positional arguments whose parameter is not known. */
  readonly loose: Value[] = [];
  /** Stands for properties from an unknown `**mapping`. */
  more: Unknown | undefined = undefined;

  constructor(
    readonly kind: ComponentKind,
    readonly span: Span,
    readonly callers: readonly Span[],
  ) {}
}

function kindOf(cls: PyClass): ComponentKind {
  const library = cls.lookUp("_namespace");
  const type = cls.lookUp("_type");
  return { library: typeof library === "string" ? library : "", type: typeof type === "string" ? type : cls.name };
}

function initialise(vm: Interpreter, self: Instance, args: Arguments): null {
  const built = new Built(kindOf(self.cls), vm.userSite(args.site), vm.callers());
  if (vm.codebase.isModel(args.site.file)) built.origin = "library";
  if (vm.catches("TypeError", "AttributeError"))
    built.caught = vm.catching.some((name) => name === "TypeError" || name === "AttributeError")
      ? "by-name"
      : "broadly";
  self.payload = built;
  vm.effects++;
  const names = args.positional.length > 0 ? positionalProps(vm, built.kind) : [];
  for (const [index, value] of args.positional.entries()) {
    const name = names[index];
    if (name === undefined) built.loose.push(value);
    else {
      self.attributes.set(name, value);
      built.spans.set(name, { span: args.spanOf(index), valueSpan: args.spanOf(index) });
    }
  }
  if (args.uncertain.length > 0) built.loose.push(sequenceOf(vm, "list", args.uncertain));
  for (const [name, keyword] of args.keywords) {
    self.attributes.set(name, keyword.when === ALWAYS ? keyword.value : override(keyword.when, keyword.value, null));
    built.spans.set(name, keyword);
  }
  built.more = args.moreKeywords;
  // Unknown keywords from an unknown caller may hold an id; those that come from data are taken not to.
  if (built.more?.mayHoldComponents && !self.attributes.has("id"))
    self.attributes.set("id", deriveFresh({ operation: "item", name: "", operands: [built.more, "id"] }, args.site));
  if (self.attributes.has("id")) identify(vm, self);
  return null;
}

/** Whether an attribute that is assigned is a property. A subclass keeps attributes of its own beside those. */
export function isProperty({ cls }: Instance, name: string): boolean {
  return !cls.definition || name === "id" || name === "children";
}

function identify(vm: Interpreter, component: Instance): void {
  vm.journal.add(dashOf(vm).identified, component);
  vm.progress++;
}

/** The id of a component that is used in a dependency: Dash gives it a random one if it has none. */
export function ensureId(vm: Interpreter, component: Instance, site: Span): Value {
  const random = (): Value =>
    Object.assign(new Unknown("is a random id that Dash gives", site, { unique: true, type: "str" }), {
      isSeeded: true,
    });
  const id = forEachOption(vm, component.attributes.get("id") ?? null, (option) => option ?? random());
  setOwnAttribute(vm, component, "id", id);
  identify(vm, component);
  return id;
}

/** Reaching into a tree by id is not followed, so what is put there may be anywhere. */
function reachInside(vm: Interpreter, self: Instance, args: Arguments): Value {
  escape(vm, args.values());
  return deriveFresh({ operation: "item", name: "", operands: [self, ...args.positional] }, args.site);
}

export const initialiseComponent = new NativeMethod(initialise);

class ComponentClasses {
  readonly named = cached((library) =>
    cached(
      (type) =>
        new PyClass(
          type,
          [this.base],
          new Map([
            ["_namespace", library],
            ["_type", type],
          ]),
        ),
    ),
  );
  readonly base = new PyClass(
    "Component",
    [],
    new Map<string, Value>([
      ["__init__", initialiseComponent],
      ["__getitem__", new NativeMethod(reachInside)],
      ["__setitem__", new NativeMethod(reachInside)],
      ["_set_random_id", new NativeMethod((vm, self, args) => ensureId(vm, self, args.site))],
      ["to_plotly_json", new NativeMethod((vm, self, args) => reachInside(vm, self, args.withFirst(self)))],
    ]),
    {
      missing: (_vm, self, name) => (name === "children" && !payloadOf(self, Built)?.more ? null : undefined),
      onSet(vm, self, name, _value, site) {
        const spans = isProperty(self, name) ? payloadOf(self, Built)?.spans : undefined;
        if (spans) vm.journal.put(spans, name, { span: site, valueSpan: site, when: vm.path, isSetLater: true });
        if (name === "id") identify(vm, self);
      },
    },
  );
}

/** `dash.development.base_component.Component`. */
export function componentBase(vm: Interpreter): PyClass {
  return vm.singleton(ComponentClasses).base;
}

export function componentClass(vm: Interpreter, { library, type }: ComponentKind): PyClass {
  const cls = vm.singleton(ComponentClasses).named(library)(type);
  vm.libraryValues.add(cls);
  return cls;
}

export function buildComponent(vm: Interpreter, kind: ComponentKind, args: Arguments): Instance {
  const component = new Instance(componentClass(vm, kind), vm.creation());
  initialise(vm, component, args);
  return component;
}

/** A component that a library adds by itself, placed at the user's call. */
export function libraryComponent(
  vm: Interpreter,
  kind: ComponentKind,
  props: Readonly<Record<string, Value>>,
  site: Span,
): Instance {
  const args = new Arguments(site);
  for (const [name, value] of Object.entries(props)) args.set(name, value);
  const component = buildComponent(vm, kind, args);
  if (component.payload instanceof Built) component.payload.origin = "library";
  return component;
}

/** A module in which every capitalised name is a component class. */
export function componentModule(vm: Interpreter, name: string, library = name): NativeModule {
  return new NativeModule(
    name,
    {},
    {
      missing(_, type) {
        if (type.startsWith("Format")) return undefined;
        return /^[A-Z]/.test(type) && !/^[A-Z_]{3,}$/.test(type) ? componentClass(vm, { library, type }) : undefined;
      },
      onUse(_, used, site) {
        if (used === name) noteUse(vm, name, site);
        else if (library !== "dash.html") noteUse(vm, library + used.slice(name.length), site);
      },
    },
  );
}
