import { builtin } from "../../python/builtins/index.ts";
import { importModelled } from "../../python/imports/import.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { type Library, type Members, type ModuleHooks, NativeModule } from "../../python/library.ts";
import { PyClass, type Value } from "../../python/values/value.ts";
import { DashClass, getApp } from "./application.ts";
import { makeClientsideFunction } from "./clientside.ts";
import { componentBase, componentModule, initialiseComponent } from "./components.ts";
import { CallbackContext, setProps } from "./context.ts";
import { DependencyClasses } from "./dependencies.ts";
import { callForeignComponent, foreignComponentBase, mayBeForeignComponent } from "./foreign-components.ts";
import { Hooks } from "./hooks.ts";
import { WILDCARDS } from "./ids.ts";
import { noteLateLayout } from "./late-layout.ts";
import { pageContainer, Pages, registerPage } from "./pages.ts";
import { noteUse } from "./process.ts";
import { globalRegistry, registerClientside, registerServer } from "./registration.ts";
import { askForRequest } from "./request.ts";
import { handleCallbackArgs } from "./sort-arguments.ts";
import { callOnUnknownApp } from "./unknown-app.ts";
import { NoUpdate, PatchValue } from "./updates.ts";

const noted: ModuleHooks = { onUse: noteUse };

function dependencyMembers(vm: Interpreter): Members {
  const { DashDependency, Input, Output, State } = vm.singleton(DependencyClasses);
  return { DashDependency, Input, Output, State, ClientsideFunction: makeClientsideFunction, ...WILDCARDS };
}

/** What `from dash import *` gives. */
export function dashMembers(vm: Interpreter): Members {
  const context = vm.singleton(CallbackContext);
  const noUpdate = vm.singleton(NoUpdate);
  const submodules = ["html", "dcc", "dash_table"].map((name): [string, Value] => [
    name,
    importModelled(vm, `dash.${name}`) ?? null,
  ]);
  return {
    ...Object.fromEntries(submodules),
    ...dependencyMembers(vm),
    Dash: vm.singleton(DashClass).cls,
    get_app: getApp,
    hooks: vm.singleton(Hooks).module,
    callback: (_, args) => registerServer(vm, globalRegistry(vm), args),
    clientside_callback: (_, args) => registerClientside(vm, globalRegistry(vm), args),
    ctx: context,
    callback_context: context,
    set_props: setProps,
    no_update: noUpdate.value,
    NoUpdate: noUpdate.cls,
    Patch: () => new PatchValue(vm.repetition),
    remount: (_, args) => args.get(0, "component") ?? null,
    register_page: registerPage,
    page_registry: vm.singleton(Pages).registry,
  };
}

function mainModule(name: string): (vm: Interpreter) => Value {
  return (vm) =>
    new NativeModule(name, dashMembers(vm), {
      ...noted,
      missing: (_, member, site) => (member === "page_container" ? pageContainer(vm, site) : undefined),
    });
}

function exceptionsModule(vm: Interpreter): Value {
  const base = builtin(vm, "Exception");
  const root = new PyClass("DashException", base instanceof PyClass ? [base] : []);
  return new NativeModule(
    "dash.exceptions",
    { DashException: root },
    { missing: (_, name) => new PyClass(name, [root]) },
  );
}

export const dash: Library = {
  modules: {
    dash: mainModule("dash"),
    "dash.dash": mainModule("dash.dash"),
    "dash._callback": mainModule("dash._callback"),
    "dash._callback_context": mainModule("dash._callback_context"),
    "dash.dependencies": (vm) =>
      new NativeModule(
        "dash.dependencies",
        { ...dependencyMembers(vm), handle_callback_args: handleCallbackArgs },
        noted,
      ),
    "dash.exceptions": exceptionsModule,
    "dash.development": () => new NativeModule("dash.development", {}),
    "dash.development.base_component": (vm) =>
      // A generated class hands all its arguments on to `Component`.
      new NativeModule("dash.development.base_component", {
        Component: componentBase(vm),
        _explicitize_args: () => initialiseComponent,
      }),
    "dash.html": (vm) => componentModule(vm, "dash.html"),
    "dash.dcc": (vm) => componentModule(vm, "dash.dcc"),
    "dash.dash_table": (vm) => componentModule(vm, "dash.dash_table"),
    dash_html_components: (vm) => componentModule(vm, "dash_html_components", "dash.html"),
    dash_core_components: (vm) => componentModule(vm, "dash_core_components", "dash.dcc"),
    dash_table: (vm) => componentModule(vm, "dash_table", "dash.dash_table"),
  },
  appBuilders: ["Dash"],
  callUnknown: (vm, callee, args) =>
    askForRequest(vm, callee) ??
    noteLateLayout(vm, args) ??
    callOnUnknownApp(vm, callee, args) ??
    callForeignComponent(vm, callee, args),
  mayAnswer: mayBeForeignComponent,
  resolveBase: foreignComponentBase,
};
