import { posix } from "node:path";
import { ALWAYS } from "../../../conditions/condition.ts";
import type { ValueSummary } from "../../../model/value-summary.ts";
import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { narrow, override } from "../../python/values/choice.ts";
import { computed } from "../../python/values/unknown.ts";
import { type Instance, type Item, Native, PyModule, unwrapped, type Value } from "../../python/values/value.ts";
import { dashOf, type Moment } from "./process.ts";
import type { CallbackList, Registration } from "./registration.ts";
import { summarize } from "./summarize.ts";

export interface Setting extends Moment {
  /** With `config.` before those set there. */
  readonly name: string;
  readonly value: Value;
  readonly summary: ValueSummary;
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
  registry: CallbackList;
  /** Whether `dash.callback` reaches this app. */
  takesGlobalCallbacks = true;
  /** `init_app` has run, which loads the pages. */
  isInitialised = false;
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
    this.registry = { via: "app", add: (registration) => vm.journal.append(this.registrations, registration) };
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
    vm.journal.append(this.settings, {
      ...dashOf(vm).now(),
      name,
      value,
      summary: summarize(vm, value),
      span: vm.userSite(site),
    });
  }
}

function folderOf(vm: Interpreter, name: Value | undefined, site: Span): string {
  if (typeof name !== "string") return posix.dirname(site.file.path);
  const named = [...vm.modules.values()].find(
    (module) => module instanceof PyModule && module.scope.names.get("__name__") === name,
  );
  return posix.dirname(((named instanceof PyModule && named.file) || vm.entry).path);
}
