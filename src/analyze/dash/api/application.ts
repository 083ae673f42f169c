import { Arguments } from "../../python/evaluate/arguments.ts";
import { callMethod } from "../../python/evaluate/calls.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { escape } from "../../python/values/escape.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { type Instance, NativeMethod, payloadOf, PyClass, type Value } from "../../python/values/value.ts";
import { AppState } from "./app-state.ts";
import { Config } from "./config.ts";
import { Hooks } from "./hooks.ts";
import { enablePages } from "./pages.ts";
import { dashOf, noteUse } from "./process.ts";
import { registerClientside, registerServer } from "./registration.ts";
import { flagOf } from "./summarize.ts";

function initialise(vm: Interpreter, self: Instance, args: Arguments): null {
  const app = new AppState(vm, self, args);
  self.payload = app;
  self.attributes.set("config", new Config(app));
  const server = args.get(1, "server");
  self.attributes.set(
    "server",
    server instanceof Unknown && server.derivation?.operation === "call"
      ? server
      : new Unknown("is the app's server", args.site, { external: "flask.Flask()", type: "object", label: "server" }),
  );
  vm.journal.append(dashOf(vm).apps, app);
  vm.progress++;
  for (const [name, { span }] of args.keywords) noteUse(vm, `dash.Dash(${name})`, span);
  // A plugin is handed the app, and may do anything with it.
  if (args.keywords.has("plugins") && flagOf(vm, args.get(undefined, "plugins")) !== false) escape(vm, [self]);
  vm.singleton(Hooks).setUp(vm, self, args.site);
  if (args.get(undefined, "server") !== false) callMethod(vm, self, "init_app", [], args.site);
  // What serves the app may call `init_app` out of sight.
  app.onStart.push(() => initApp(vm, app));
  return null;
}

function initApp(vm: Interpreter, app: AppState): null {
  if (app.isInitialised) return null;
  app.isInitialised = true;
  enablePages(vm, app);
  return null;
}

function run(vm: Interpreter, app: AppState, args: Arguments): null {
  const returnsAtOnce =
    args.keywords.has("jupyter_mode") || args.keywords.has("mode") || args.site.file.cells !== undefined;
  if (!returnsAtOnce) vm.serverRuns++;
  vm.journal.append(app.runs, {
    ...dashOf(vm).now(),
    span: vm.userSite(args.site),
    ...(returnsAtOnce && { order: Infinity }),
  });
  return null;
}

/** A method that needs the app to have been initialised. */
export function appMethod(body: (vm: Interpreter, app: AppState, args: Arguments) => Value): NativeMethod {
  return new NativeMethod((vm, self, args) => {
    if (!(self.payload instanceof AppState)) initialise(vm, self, new Arguments(args.site));
    const app = payloadOf(self, AppState);
    return app ? body(vm, app, args) : null;
  });
}

/** `dash.Dash`, for a library to subclass. */
export class DashClass {
  readonly cls = new PyClass(
    "Dash",
    [],
    new Map<string, Value>([
      ["__init__", new NativeMethod(initialise)],
      ["callback", appMethod((vm, app, args) => registerServer(vm, app.registry, args))],
      [
        "long_callback",
        appMethod((vm, app, args) => registerServer(vm, app.registry, args.withFirst().set("background", true))),
      ],
      ["clientside_callback", appMethod((vm, app, args) => registerClientside(vm, app.registry, args))],
      ["init_app", appMethod(initApp)],
      ["run", appMethod(run)],
      ["run_server", appMethod(run)],
    ]),
    {
      missing: (_vm, _self, name) => (name === "layout" || name === "validation_layout" ? null : undefined),
      onGet(vm, self, name, site) {
        // A subclass or an assignment may supply what Dash has dropped.
        if (
          !self.attributes.has(name) &&
          !self.cls.mro.some((cls) => cls !== self.cls.mro.at(-1) && cls.attributes.has(name))
        )
          noteUse(vm, `dash.Dash.${name}`, site);
      },
      onSet: (vm, self, name, value, site) => payloadOf(self, AppState)?.set(vm, name, value, site),
    },
  );
}

/** `dash.get_app()`: the app that was built last. */
export function getApp(vm: Interpreter, args: Arguments): Value {
  return (
    dashOf(vm).apps.at(-1)?.instance ??
    new Unknown("is an app that was not seen to be built", args.site, { type: "object" })
  );
}
