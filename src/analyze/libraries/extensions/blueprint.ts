import { and } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { AppState } from "../../dash/api/app-state.ts";
import { registerPage } from "../../dash/api/pages.ts";
import { dashOf } from "../../dash/api/process.ts";
import {
  type CallbackList,
  globalRegistry,
  registerClientside,
  type Registration,
} from "../../dash/api/registration.ts";
import { flagOf } from "../../dash/api/summarize.ts";
import { isCallable } from "../../python/builtins/type-tests.ts";
import { Arguments } from "../../python/evaluate/arguments.ts";
import { call } from "../../python/evaluate/calls.ts";
import { itemsOf } from "../../python/evaluate/iteration.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { forEachOption, narrow } from "../../python/values/choice.ts";
import { escape } from "../../python/values/escape.ts";
import { certain, insertItems, makeSequence, sequenceOf } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import {
  Instance,
  NativeFunction,
  NativeMethod,
  payloadOf,
  PyClass,
  Sequence,
  type Value,
} from "../../python/values/value.ts";
import { dialectOf, registerEnriched } from "./callback.ts";
import { prefixLayout } from "./prefix.ts";
import { makeTransform, readTransforms, type Transforms } from "./transforms.ts";

/** A `DashBlueprint`: callbacks that wait for an app. Its layout and transforms are attributes of its instance. */
export class Blueprint {
  readonly registrations: Registration[] = [];
  /** Where its callbacks show until the transforms have run, which for unreached code is never. */
  provisional: Registration[];
  /** What its transforms add to the layout. */
  readonly components: Value[] = [];
  includesGlobal = false;
  readonly registry: CallbackList;
  /** The components that each prefix has been put on. */
  private readonly prefixed = new Map<Instance, Set<Value>>();

  constructor(
    private readonly vm: Interpreter,
    readonly instance: Instance,
    readonly span: Span,
  ) {
    this.provisional = dashOf(vm).waiting;
    this.registry = {
      via: "app",
      dialect: dialectOf(vm),
      add: (registration) => {
        vm.journal.append(this.registrations, registration);
        vm.journal.append(this.provisional, { ...registration, rewritten: true });
      },
    };
    instance.payload = this;
    vm.journal.append(vm.singleton(Blueprints).all, this);
  }

  get transforms(): Transforms {
    return readTransforms(this.vm, this.instance.attributes.get("transforms") ?? null, this.span);
  }

  /** Its own callbacks, and those of `enrich.callback` where it takes them. */
  get sources(): Registration[] {
    const { global, taken } = this.vm.singleton(Blueprints);
    const all = [...this.registrations, ...(this.includesGlobal ? global.registrations : [])];
    for (const { target } of all) taken.add(target);
    return all;
  }

  transformed(registrations: readonly Registration[], earlier: readonly Registration[] = []): Registration[] {
    const { vm, components } = this;
    const { known, hasOpaque } = this.transforms;
    let result = registrations.map((registration) => (hasOpaque ? { ...registration, rewritten: true } : registration));
    for (const { instance: transform, rewrites } of known)
      for (const rewrite of rewrites) result = rewrite(result, { vm, transform, earlier, components });
    return result;
  }

  /** Hands its callbacks to an app or another blueprint. */
  registerOn(target: Value): void {
    const { vm } = this;
    forEachOption(vm, target, (option) => {
      const registry =
        (payloadOf(option, AppState) ?? payloadOf(option, Blueprint))?.registry ?? globalRegistry(vm, "app");
      const dash = dashOf(vm);
      // An app that could not be told may have any transform.
      const isOpen = !(option instanceof Instance);
      for (const registration of this.transformed(this.sources)) {
        const moment = { ...dash.now(), path: and(registration.path, vm.path), phase: dash.phase };
        registry.add({
          ...registration,
          ...moment,
          repeats: registration.repeats || vm.repetition !== undefined,
          rewritten: registration.rewritten || isOpen,
        });
      }
      vm.progress++;
      return null;
    });
  }

  /** The components with their prefixes, followed by what the transforms add. */
  transformLayout(layout: Value): Value {
    const { vm } = this;
    const { known, hasOpaque } = this.transforms;
    for (const { instance } of known.filter(({ isPrefix }) => isPrefix)) {
      const done = this.prefixed.get(instance) ?? new Set<Value>();
      this.prefixed.set(instance, done);
      prefixLayout(vm, instance, layout, done);
    }
    const added = hasOpaque
      ? [
          ...this.components,
          new Unknown("has a transform that is not modelled", this.span, { mayHoldComponents: true }),
        ]
      : this.components;
    return added.length === 0
      ? layout
      : makeSequence(vm, "list", [layout instanceof Unknown ? vm.unfollowed(layout.span) : layout, ...added]);
  }

  layoutValue(args: Arguments): Value {
    const { vm } = this;
    const layout = this.instance.attributes.get("layout") ?? this.instance.cls.lookUp("layout") ?? null;
    return this.transformLayout(
      forEachOption(vm, layout, (option) => (isCallable(option) ? call(vm, option, args) : option)),
    );
  }
}

/** `blueprint.register(app, module, prefix, ...)`, without the app. */
export function registerAsPage(vm: Interpreter, blueprint: Blueprint, target: Value, args: Arguments): null {
  const transforms = blueprint.instance.attributes.get("transforms");
  forEachOption(vm, args.get(2, "prefix") ?? null, (prefix) => {
    if (prefix === null || !(transforms instanceof Sequence)) return null;
    const isTransform = prefix instanceof Instance && prefix.attributes.has("prefix");
    const transform = isTransform ? prefix : makeTransform(vm, "PrefixIdTransform");
    if (!isTransform) transform.attributes.set("prefix", prefix);
    insertItems(vm, transforms, [certain(transform)]);
    return null;
  });
  blueprint.registerOn(target);
  const page = new Arguments(args.site, [args.get(1, "module") ?? args.get(undefined, "name") ?? null]);
  for (const [name, keyword] of args.keywords)
    if (!["app", "blueprint", "module", "prefix"].includes(name)) page.setKeyword(name, keyword);
  page.moreKeywords = args.moreKeywords;
  return registerPage(vm, page.set("layout", new NativeFunction("layout", (_, given) => blueprint.layoutValue(given))));
}

function initialise(vm: Interpreter, self: Instance, args: Arguments): Blueprint {
  const blueprint = new Blueprint(vm, self, vm.userSite(args.site));
  const transforms = args.get(0, "transforms") ?? args.moreKeywords ?? null;
  self.attributes.set("transforms", sequenceOf(vm, "list", itemsOf(vm, narrow(vm, transforms), args.site)));
  blueprint.includesGlobal = flagOf(vm, args.get(1, "include_global_callbacks")) !== false;
  return blueprint;
}

function method(body: (vm: Interpreter, blueprint: Blueprint, args: Arguments) => Value | void): NativeMethod {
  return new NativeMethod(
    (vm, self, args) =>
      body(vm, payloadOf(self, Blueprint) ?? initialise(vm, self, new Arguments(args.site)), args) ?? null,
  );
}

/** The blueprints of one process. */
export class Blueprints {
  readonly all: Blueprint[] = [];
  /** The functions of the callbacks that have been handed on. */
  readonly taken = new Set<Registration["target"]>();
  private made: Blueprint | undefined;

  readonly cls = new PyClass(
    "DashBlueprint",
    [],
    new Map<string, Value>([
      ["__init__", new NativeMethod((vm, self, args) => initialise(vm, self, args) && null)],
      ["callback", method((vm, { registry }, args) => registerEnriched(vm, registry, args))],
      ["clientside_callback", method((vm, { registry }, args) => registerClientside(vm, registry, args))],
      ["register_callbacks", method((_, blueprint, args) => blueprint.registerOn(args.get(0, "app") ?? null))],
      ["register", method((vm, blueprint, args) => registerAsPage(vm, blueprint, args.get(0, "app") ?? null, args))],
      ["_layout_value", method((_, blueprint, args) => blueprint.layoutValue(args))],
      ["clear", method((_, blueprint) => void (blueprint.registrations.length = 0))],
      [
        "embed",
        method((_, blueprint, args) => {
          blueprint.registerOn(args.get(0, "app") ?? null);
          return blueprint.layoutValue(new Arguments(args.site));
        }),
      ],
    ]),
    {
      missing: (_vm, self, name) =>
        name === "_layout" || name === "layout" ? (self.attributes.get("layout") ?? null) : undefined,
      onGet(vm, self, name) {
        if (name === "callbacks" || name === "clientside_callbacks") escape(vm, [self]);
      },
    },
  );

  constructor(private readonly vm: Interpreter) {}

  create(args: Arguments): Blueprint {
    return initialise(this.vm, new Instance(this.cls, this.vm.creation()), args);
  }

  /** The blueprint behind `enrich.callback`. */
  get global(): Blueprint {
    const { vm } = this;
    return (this.made ??= this.create(new Arguments({ file: vm.entry, start: 0, end: 0 })));
  }
}
