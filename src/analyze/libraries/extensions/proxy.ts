import { AppState } from "../../dash/api/app-state.ts";
import { appMethod, DashClass } from "../../dash/api/application.ts";
import { dashOf } from "../../dash/api/process.ts";
import { Arguments } from "../../python/evaluate/arguments.ts";
import { call } from "../../python/evaluate/calls.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { narrow } from "../../python/values/choice.ts";
import { escape } from "../../python/values/escape.ts";
import { makeSequence } from "../../python/values/sequence.ts";
import { type Instance, NativeMethod, payloadOf, PyClass, type Value } from "../../python/values/value.ts";
import { mapLayout } from "../layouts.ts";
import { isOlderThan } from "../versions.ts";
import { Blueprint, Blueprints } from "./blueprint.ts";
import { registerEnriched } from "./callback.ts";
import { makeTransform } from "./transforms.ts";

const OWN_KEYWORDS = ["transforms", "include_global_callbacks", "blueprint", "output_defaults"];

function layoutOf(vm: Interpreter, app: AppState, blueprint: Blueprint): Value {
  const layout = app.instance.attributes.get("layout") ?? blueprint.instance.attributes.get("layout") ?? null;
  return mapLayout(vm, layout, (components) => blueprint.transformLayout(components));
}

/** The transforms run when the server starts, on all that has been registered by then. */
function start(vm: Interpreter, app: AppState, blueprint: Blueprint): void {
  const { sources } = blueprint;
  app.registrations.length = 0;
  for (const registration of blueprint.transformed(sources)) app.registrations.push(registration);
  app.registry = {
    ...app.registry,
    add(registration) {
      for (const each of blueprint.transformed([registration], sources)) vm.journal.append(app.registrations, each);
    },
  };
  const layout = layoutOf(vm, app, blueprint);
  if (layout !== null) app.instance.attributes.set("layout", layout);
  if (vm.escaped.has(blueprint.instance)) escape(vm, [app.instance]);
}

function blueprintFor(vm: Interpreter, self: Instance, args: Arguments, transforms: Value | undefined): Blueprint {
  const given = narrow(vm, args.get(undefined, "blueprint") ?? null);
  const own = new Arguments(args.site, [
    transforms ?? args.moreKeywords ?? null,
    args.get(undefined, "include_global_callbacks") ?? true,
  ]);
  const known = payloadOf(given, Blueprint);
  if (given !== null && !known) escape(vm, [self, given]);
  return known ?? vm.singleton(Blueprints).create(own);
}

function initialise(
  vm: Interpreter,
  self: Instance,
  args: Arguments,
  transforms = args.get(undefined, "transforms"),
): null {
  const blueprint = blueprintFor(vm, self, args, transforms);
  const passed = args.withFirst();
  for (const name of OWN_KEYWORDS) passed.deleteKeyword(name);
  const name = "prevent_initial_callbacks";
  if (!passed.keywords.has(name) && !isOlderThan(vm, "dash-extensions", "1.0")) passed.set(name, "initial_duplicate");
  call(vm, vm.singleton(DashClass).cls.lookUp("__init__") ?? null, passed.withFirst(self));
  const app = payloadOf(self, AppState);
  if (!app) return null;
  for (const registration of blueprint.registrations) app.registrations.push({ ...registration, rewritten: true });
  blueprint.provisional = app.registrations;
  app.registry = blueprint.registry;
  self.attributes.set("blueprint", blueprint.instance);
  app.onStart.push(() => start(vm, app, blueprint));
  return null;
}

/** Those of `enrich.Dash` in any release that the project may have. A callback asks for most of them by name. */
function usualTransforms(vm: Interpreter): Value {
  const isBefore = (release: string): boolean | undefined => isOlderThan(vm, "dash-extensions", release);
  const names = ["Trigger", "Group", "CycleBreaker", "BlockingCallback"];
  if (!isBefore("0.0.47")) names.push("Log", "Operator", "Multiplexer");
  if (isBefore("2.0") ?? isOlderThan(vm, "dash", "2.17")) names.push("NoOutput");
  return makeSequence(
    vm,
    "list",
    names.map((name) => makeTransform(vm, `${name}Transform`)),
  );
}

/** Another app takes over the proxy's callbacks, so the proxy is no app of its own. */
function handOver(vm: Interpreter, app: AppState, target: Value | undefined): Blueprint | undefined {
  const blueprint = payloadOf(app.instance.attributes.get("blueprint"), Blueprint);
  if (target === undefined || target === null || target === app.instance) return undefined;
  blueprint?.registerOn(target);
  const { apps } = dashOf(vm);
  if (payloadOf(target, AppState) && apps.includes(app)) apps.splice(apps.indexOf(app), 1);
  return blueprint;
}

function hijack(vm: Interpreter, app: AppState, args: Arguments): null {
  const target = payloadOf(args.get(0, "app"), AppState);
  const blueprint = handOver(vm, app, target?.instance);
  if (!target || !blueprint) return null;
  const layout = layoutOf(vm, app, blueprint);
  target.instance.attributes.set("layout", layout);
  target.set(vm, "layout", layout, args.site);
  target.set(vm, "config.suppress_callback_exceptions", app.option("suppress_callback_exceptions") ?? false, args.site);
  target.set(vm, "config.prevent_initial_callbacks", app.option("prevent_initial_callbacks") ?? false, args.site);
  return null;
}

export class ProxyClasses {
  readonly DashProxy: PyClass;
  readonly Dash: PyClass;

  constructor(process: Interpreter) {
    const registerCallbacks = appMethod((vm, app, args) => (handOver(vm, app, args.get(0, "app")), null));
    this.DashProxy = new PyClass(
      "DashProxy",
      [process.singleton(DashClass).cls],
      new Map<string, Value>([
        ["__init__", new NativeMethod(initialise)],
        ["callback", appMethod((vm, app, args) => registerEnriched(vm, app.registry, args))],
        ["register_callbacks", registerCallbacks],
        ["_register_callbacks", registerCallbacks],
        ["hijack", appMethod(hijack)],
      ]),
    );
    const initialiseUsual = new NativeMethod((vm, self, args) => initialise(vm, self, args, usualTransforms(vm)));
    this.Dash = new PyClass("Dash", [this.DashProxy], new Map([["__init__", initialiseUsual]]));
  }
}
