import { DependencyClasses } from "../../dash/api/dependencies.ts";
import { dashMembers } from "../../dash/api/index.ts";
import { registerClientside } from "../../dash/api/registration.ts";
import { callOnUnknownApp } from "../../dash/api/unknown-app.ts";
import { Finishers } from "../../dash/extract/finishers.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import { getAttribute } from "../../python/evaluate/attributes.ts";
import { call } from "../../python/evaluate/calls.ts";
import { importModelled } from "../../python/imports/import.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { type Library, type Members, NativeModule } from "../../python/library.ts";
import { escape } from "../../python/values/escape.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { type NativeBody, NativeMethod, payloadOf, PyClass, type Value } from "../../python/values/value.ts";
import { PropAnnotation } from "./annotations.ts";
import { Blueprint, Blueprints, registerAsPage } from "./blueprint.ts";
import { dialectOf, registerEnriched } from "./callback.ts";
import { prefixLayout } from "./prefix.ts";
import { ProxyClasses } from "./proxy.ts";
import { OPERATOR_OUTPUTS } from "./rewrites.ts";
import { TransformClasses } from "./transforms.ts";
import { noteUnusedBlueprints } from "./unused.ts";

const SERVERSIDE_KEYWORDS = ["backend", "session_check", "arg_check"];
/** These hold data for the server, and are no components. */
const DATA_CLASSES = [
  "Serverside",
  "Operator",
  "FileSystemBackend",
  "RedisBackend",
  "FileSystemStore",
  "RedisStore",
  "DashLogger",
  "LogConfig",
];

function dependencyMembers(vm: Interpreter): Members {
  const { Input, Output } = vm.singleton(DependencyClasses);
  const withoutStorage = new NativeMethod((_, self, args) => {
    const plain = args.withFirst(self);
    for (const name of SERVERSIDE_KEYWORDS) plain.deleteKeyword(name);
    return call(vm, Output.lookUp("__init__") ?? null, plain);
  });
  const subclasses = [
    ...["Trigger", "CycleBreakerInput"].map((name) => new PyClass(name, [Input])),
    ...OPERATOR_OUTPUTS.map((name) => new PyClass(name, [Output])),
    ...["ServersideOutput", "EnrichedOutput"].map(
      (name) => new PyClass(name, [Output], new Map([["__init__", withoutStorage]])),
    ),
  ];
  return Object.fromEntries(subclasses.map((cls) => [cls.name, cls]));
}

const makeData: NativeBody = (vm, args) => {
  escape(vm, args.values());
  return new Unknown("is made by dash-extensions", args.site, { type: "object" });
};

function dynamicPrefix(vm: Interpreter, args: Arguments): null {
  const holder = args.get(0, "app") ?? null;
  const blueprint =
    payloadOf(holder, Blueprint) ?? payloadOf(getAttribute(vm, holder, "blueprint", args.site), Blueprint);
  const prefix = blueprint?.transforms.known.find(({ isPrefix }) => isPrefix);
  if (prefix) prefixLayout(vm, prefix.instance, args.get(1, "component") ?? null, new Set());
  return null;
}

function enrichModule(vm: Interpreter): Value {
  const blueprints = vm.singleton(Blueprints);
  const { global } = blueprints;
  const transforms = vm.singleton(TransformClasses);
  const { DashProxy, Dash } = vm.singleton(ProxyClasses);
  vm.singleton(Finishers).steps.push((appBuilder) => () => noteUnusedBlueprints(appBuilder));
  const members: Members = {
    ...dashMembers(vm),
    ...dependencyMembers(vm),
    ...Object.fromEntries(transforms.byName),
    ...Object.fromEntries(DATA_CLASSES.map((name) => [name, makeData])),
    DashTransform: transforms.base,
    DashBlueprint: blueprints.cls,
    GLOBAL_BLUEPRINT: global.instance,
    DashProxy,
    DashTransformer: DashProxy,
    Dash,
    callback: (_, args) => registerEnriched(vm, global.registry, args),
    clientside_callback: (_, args) => registerClientside(vm, global.registry, args),
    register: (_, args) => {
      const blueprint = payloadOf(args.get(0, "blueprint"), Blueprint);
      return blueprint
        ? registerAsPage(vm, blueprint, global.instance, args)
        : vm.giveUp("registers a blueprint that could not be told", args.site);
    },
    dynamic_prefix: dynamicPrefix,
    prop: (_, args) => new PropAnnotation(args),
  };
  const dash = importModelled(vm, "dash") ?? null;
  return new NativeModule("dash_extensions.enrich", members, {
    missing(_, name, site) {
      if (name === "PreventUpdate") return getAttribute(vm, importModelled(vm, "dash.exceptions") ?? null, name, site);
      if (name === "dash") return dash;
      return ["page_container", "exceptions", "development"].includes(name)
        ? getAttribute(vm, dash, name, site)
        : undefined;
    },
  });
}

/** Its components need no model: they are read like those of any other library. */
export const dashExtensions: Library = {
  modules: {
    dash_extensions: () => new NativeModule("dash_extensions", {}),
    "dash_extensions.enrich": enrichModule,
  },
  // Where `enrich` is in use, an app that could not be told may be a `DashProxy` with any transforms.
  callUnknown: (vm, callee, args) =>
    vm.modules.has("dash_extensions.enrich") && callee.derivation?.name.endsWith("callback")
      ? callOnUnknownApp(vm, callee, args, dialectOf(vm))
      : undefined,
  appBuilders: ["DashProxy", "DashTransformer"],
};
