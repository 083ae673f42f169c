import { posix } from "node:path";
import { ALWAYS } from "../../../base/condition.ts";
import { type Span, textOf } from "../../../base/source.ts";
import type { Datum } from "../../model/datum.ts";
import { updateDict } from "../../python/builtins/dict-methods.ts";
import { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { narrow, override } from "../../python/values/choice.ts";
import { liveEntries, makeDict } from "../../python/values/dict.ts";
import { escape } from "../../python/values/escape.ts";
import { Unknown, computed } from "../../python/values/unknown.ts";
import {
  Instance,
  type Item,
  Native,
  NativeFunction,
  NativeMethod,
  PyClass,
  PyFunction,
  PyModule,
  type Value,
  payloadOf,
  unwrapped,
} from "../../python/values/value.ts";
import { describe, flagOf } from "./describe.ts";
import { Hooks } from "./hooks.ts";
import { enablePages } from "./pages.ts";
import { type Moment, dashOf, noteUse } from "./process.ts";
import { type Registration, type Registry, registerClientside, registerServer } from "./registration.ts";

export interface Setting extends Moment {
  /** With `config.` before those set there. */
  readonly name: string;
  readonly value: Value;
  readonly datum: Datum;
  readonly span: Span;
}

/** One `Dash(...)`. */
export class AppState {
  readonly registrations: Registration[] = [];
  readonly settings: Setting[] = [];
  /** The calls of `run` that do not return. */
  readonly runs: (Moment & { readonly span: Span })[] = [];
  /** Components that a library mounts beside the layout. */
  readonly extraLayout: Item[] = [];
  /** What a library does when the server starts, before the layout and callbacks are read. */
  readonly onStart: (() => void)[] = [];
  /** Where `app.callback` goes. A library may put its own in place. */
  registry: Registry = { via: "app", add: (registration) => this.registrations.push(registration) };
  /** Whether `dash.callback` reaches this app. */
  takesGlobalCallbacks = true;
  /** The folder in which Dash looks for `assets` and `pages`. */
  readonly folder: string;
  readonly span: Span;
  readonly callers: readonly Span[];
  readonly built: Moment;

  constructor(
    vm: Interpreter,
    readonly instance: Instance,
    readonly args: Arguments,
  ) {
    this.span = vm.userSite(args.site);
    this.callers = vm.callers();
    this.built = dashOf(vm).now();
    this.folder = folderOf(vm, args.get(0, "name"), this.span);
  }

  /** A constructor keyword, after any change through `app.config`. */
  option(name: string): Value | undefined {
    const keyword = this.args.keywords.get(name);
    let value: Value | undefined = keyword
      ? override(keyword.when, keyword.value, null)
      : this.args.moreKeywords && computed(name, [this.args.moreKeywords], this.span);
    for (const setting of this.settings) {
      if (setting.name === `config.${name}`)
        value = override(setting.path === this.built.path ? ALWAYS : setting.path, setting.value, value ?? null);
    }
    return value;
  }

  /** A folder that the constructor names; `undefined` when that is unknown. */
  folderOption(vm: Interpreter, name: string, usual: string): string | undefined {
    const given = unwrapped(narrow(vm, this.args.get(undefined, name) ?? usual));
    const text = given instanceof Native ? given.text?.() : given;
    return typeof text === "string" ? posix.resolve(this.folder, text) : undefined;
  }

  set(vm: Interpreter, name: string, value: Value, site: Span): void {
    this.settings.push({ ...dashOf(vm).now(), name, value, datum: describe(vm, value), span: vm.userSite(site) });
  }
}

function folderOf(vm: Interpreter, name: Value | undefined, site: Span): string {
  if (typeof name !== "string") return posix.dirname(site.file.path);
  const named = [...vm.modules.values()].find(
    (module) => module instanceof PyModule && module.scope.names.get("__name__") === name,
  );
  return posix.dirname(((named instanceof PyModule && named.file) || vm.entry).path);
}

class Config extends Native {
  readonly typeName = "AttributeDict";
  constructor(private readonly app: AppState) {
    super();
  }

  override attribute(vm: Interpreter, name: string, site: Span): Value | undefined {
    if (name === "assets_folder" || name === "pages_folder")
      return this.app.folderOption(vm, name, name.replace("_folder", ""));
    if (name !== "update") return this.app.option(name);
    return new NativeFunction(name, (_, args) => {
      for (const [key, value] of keywordsAndEntries(vm, args)) this.setItem(vm, key, value, site);
      return null;
    });
  }

  override item(vm: Interpreter, key: Value, site: Span): Value | undefined {
    return typeof key === "string" ? this.attribute(vm, key, site) : undefined;
  }

  override setAttribute(vm: Interpreter, name: string, value: Value, site: Span): void {
    this.app.set(vm, `config.${name}`, value, site);
  }

  override setItem(vm: Interpreter, key: Value, value: Value, site: Span): void {
    if (typeof key === "string") this.setAttribute(vm, key, value, site);
  }
}

function keywordsAndEntries(vm: Interpreter, args: Arguments): (readonly [Value, Value])[] {
  return liveEntries(vm, updateDict(vm, makeDict(vm), args)).map(({ key, value }) => [key, value] as const);
}

function initialise(vm: Interpreter, self: Instance, args: Arguments): null {
  const app = new AppState(vm, self, args);
  self.payload = app;
  self.attributes.set("config", new Config(app));
  self.attributes.set(
    "server",
    new Unknown("is the app's server", args.site, { external: "flask.Flask()", type: "object", label: "server" }),
  );
  dashOf(vm).apps.push(app);
  vm.progress++;
  for (const [name, { span }] of args.keywords) noteUse(vm, `dash.Dash(${name})`, span);
  // A plugin is handed the app, and may do anything with it.
  if (args.keywords.has("plugins") && flagOf(vm, args.get(undefined, "plugins")) !== false) escape(vm, [self]);
  vm.singleton(Hooks).setUp(vm, self, args.site);
  enablePages(vm, app);
  return null;
}

function run(vm: Interpreter, app: AppState, args: Arguments): null {
  const returnsAtOnce =
    args.keywords.has("jupyter_mode") || args.keywords.has("mode") || args.site.file.cells !== undefined;
  app.runs.push({ ...dashOf(vm).now(), span: vm.userSite(args.site), ...(returnsAtOnce && { order: Infinity }) });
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

/** A route or request handler is never evaluated, but it may replace the layout. */
export function noteLateLayout(vm: Interpreter, { positional: [handler] }: Arguments): undefined {
  if (
    handler instanceof PyFunction &&
    vm.frame.decorating &&
    /(?<!self|fig|figure)\.layout\s*=(?!=)/.test(textOf(handler.node)) &&
    !/\bDash\w*\(/.test(textOf(handler.node))
  ) {
    dashOf(vm).lateLayouts.push(new Unknown("may set the layout while the app runs", handler.header, { hides: true }));
  }
}
