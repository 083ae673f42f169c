import type { Span } from "../../../text/source.ts";
import type { Dependency } from "../../../model/callback.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { liveEntries } from "../../python/values/dict.ts";
import { escape } from "../../python/values/escape.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { Dict, type Item, Native, NativeFunction, type Value, unwrapped } from "../../python/values/value.ts";
import { impliedDependency } from "./dependencies.ts";
import { idOptions } from "./ids.ts";
import { noteUse } from "./process.ts";

/** One run of a callback's function. */
export class Invocation {
  /** What `ctx` gives, by attribute. */
  readonly context = new Map<string, Value>();
  readonly setProps: { readonly dependency: Dependency; readonly item: Item }[] = [];
}

/** `dash.ctx`. */
export class CallbackContext extends Native {
  readonly typeName = "CallbackContext";
  invocation: Invocation | undefined;

  override attribute(vm: Interpreter, name: string, site: Span): Value {
    noteUse(vm, `dash.callback_context.${name}`, site);
    if (name === "set_props") return new NativeFunction(name, setProps);
    let value = this.invocation?.context.get(name);
    if (value === undefined)
      value = new Unknown("comes from the callback context", site, { label: `ctx.${name}`, varies: true });
    this.invocation?.context.set(name, value);
    return value;
  }
}

export function setProps(vm: Interpreter, args: Arguments): null {
  const { invocation } = vm.singleton(CallbackContext);
  vm.effects++;
  const props = args.get(1, "props") ?? null;
  if (!invocation) {
    escape(vm, [props]);
    return null;
  }
  const spans = {
    idSpan: vm.userSite(args.spanOf(0, "component_id")),
    propertySpan: vm.userSite(args.spanOf(1, "props")),
  };
  const target = args.get(0, "component_id") ?? new Unknown("is not among the arguments that were followed", args.site);
  for (const { id, when } of idOptions(vm, target, vm.path, spans.idSpan)) {
    for (const option of optionsOf(vm, props, when)) {
      const dict = unwrapped(option.value);
      const entries = dict instanceof Dict ? liveEntries(vm, dict) : [];
      const more = dict instanceof Dict ? dict.rest : dict;
      for (const { key, value } of [...entries, ...(more === undefined ? [] : [{ key: null, value: more }])]) {
        const implied = impliedDependency(
          "output",
          id,
          typeof key === "string" ? key : undefined,
          vm.userSite(args.site),
          "set_props",
        );
        invocation.setProps.push({
          dependency: { ...implied, ...spans },
          item: { value, when: option.when, repeats: false },
        });
      }
    }
  }
  return null;
}
