import { DEFAULT_BRIDGES } from "../../../model/relay.ts";
import { noteUse } from "../../dash/api/process.ts";
import { summarize } from "../../dash/api/summarize.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { escape } from "../../python/values/escape.ts";
import { NativeFunction, type Value } from "../../python/values/value.ts";
import { emitterAttributes, keywordOr, wrapper } from "./emitter-parts.ts";
import { noteSetting, relayOf } from "./state.ts";

/** `relay.emitter` of 1.x. It takes the keywords of both 1.0 and 1.1, and `unavailable-api` judges them. */
export function emitter(vm: Interpreter, outer: Arguments): Value {
  const noteKeywords = ({ keywords, site, moreKeywords, lenient }: Arguments): void => {
    const described = [...keywords].map(
      ([name, { value, span }]) => [name, { value: summarize(vm, value), span }] as const,
    );
    vm.journal.append(relayOf(vm).emissions, {
      span: site,
      keywords: new Map(described),
      isOpen: Boolean(moreKeywords ?? lenient),
    });
    for (const [name, { span }] of keywords) noteUse(vm, `dash_relay.emitter(${name})`, span);
  };
  const wrap = (component: Value, action: Value, args: Arguments): Value => {
    const setting = (usual: Value, ...names: string[]): Value =>
      keywordOr(args, keywordOr(outer, usual, ...names), ...names);
    for (const name of ["payload", "target", "source"]) {
      const site = (args.keywords.get(name) ?? outer.keywords.get(name))?.span ?? args.site;
      noteSetting(vm, 1, name, setting(null, name), site);
    }
    const marks = emitterAttributes(
      vm,
      1,
      action,
      setting(DEFAULT_BRIDGES[1], "bridge", "to"),
      setting("click", "on", "event"),
      args.site,
    );
    return wrapper(vm, component, marks, args.site);
  };
  noteKeywords(outer);
  const [first, second] = outer.positional;
  if (first === undefined || outer.uncertain.length > 0) {
    escape(vm, outer.values());
    return vm.unfollowed(outer.site);
  }
  if (second !== undefined) return wrap(first, second, outer);
  return new NativeFunction("emitter", (_, args) => {
    noteKeywords(args);
    return wrap(args.get(0, "component") ?? null, first, args);
  });
}
