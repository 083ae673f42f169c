import { call } from "../python/evaluate/calls.ts";
import { findTopLevel } from "../python/imports/import.ts";
import { loadModule } from "../python/imports/modules.ts";
import type { Interpreter } from "../python/interpreter.ts";
import { type Library, NativeModule } from "../python/library.ts";
import { NativeFunction, NativeMethod, PyClass, type Value } from "../python/values/value.ts";
import { DashClass } from "../dash/api/application.ts";
import { dashMembers } from "../dash/api/index.ts";
import { pageContainer } from "../dash/api/pages.ts";

/** dash-flash, Dash on an async server. Its module has a common name, so the project's own `flash` wins. */
function flashModule(vm: Interpreter): Value {
  const own = findTopLevel(vm, "flash");
  if (own?.file !== undefined) return loadModule(vm, own, "flash", undefined);
  const dash = vm.singleton(DashClass).cls;
  const initialise = new NativeMethod((_, self, args) => {
    if (args.keywords.has("router"))
      vm.giveUp("loads the pages in a way that is not modelled", args.spanOf(undefined, "router"));
    return call(vm, dash.lookUp("__init__") ?? null, args.withFirst(self));
  });
  const eventCallback = new NativeFunction("event_callback", (_, { site }) => {
    vm.giveUp("may stream any property to any component", site);
    return new NativeFunction("decorator", (_process, args) => args.get(0) ?? null);
  });
  const members = {
    ...dashMembers(vm),
    Flash: new PyClass("Flash", [dash], new Map([["__init__", initialise]])),
    event_callback: eventCallback,
  };
  return new NativeModule("flash", members, {
    missing: (_, name, site) => (name === "page_container" ? pageContainer(vm, site) : undefined),
  });
}

export const flash: Library = { modules: { flash: flashModule }, appBuilders: ["Flash"] };
