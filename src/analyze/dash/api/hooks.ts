import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import { callWith } from "../../python/evaluate/calls.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { NativeModule } from "../../python/library.ts";
import { type NativeBody, NativeFunction, type Value } from "../../python/values/value.ts";
import { type CallbackList, globalRegistry, registerClientside, registerServer } from "./registration.ts";

/** These keywords say when the hook runs, and do not reach the callback. */
function withoutOrder(args: Arguments): Arguments {
  const rest = args.withFirst();
  for (const name of ["priority", "final"]) rest.deleteKeyword(name);
  return rest;
}

/** `dash.hooks`, by which a plugin adds to every app of the process. */
export class Hooks {
  private readonly layout: Value[] = [];
  private readonly setup: Value[] = [];
  readonly errorHandlers: Value[] = [];
  readonly module: NativeModule;

  constructor(vm: Interpreter) {
    const collect =
      (list: Value[]): NativeBody =>
      () =>
        new NativeFunction("hook", (_, { positional: [hook = null] }) => (list.push(hook), hook));
    const everyApp = globalRegistry(vm, "app");
    const registry: CallbackList = {
      via: "app",
      add: (registration) => everyApp.add({ ...registration, isHook: true }),
    };
    this.module = new NativeModule("dash.hooks", {
      layout: collect(this.layout),
      setup: collect(this.setup),
      error: collect(this.errorHandlers),
      callback: (_, args) => registerServer(vm, registry, withoutOrder(args)),
      clientside_callback: (_, args) => registerClientside(vm, registry, withoutOrder(args)),
    });
  }

  setUp(vm: Interpreter, app: Value, site: Span): void {
    for (const hook of this.setup) callWith(vm, hook, [app], site);
  }

  wrapLayout(vm: Interpreter, layout: Value, site: Span): Value {
    return this.layout.reduce((inner: Value, hook) => callWith(vm, hook, [inner], site), layout);
  }
}
