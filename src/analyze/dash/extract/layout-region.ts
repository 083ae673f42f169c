import type { Region } from "../../../model/layout.ts";
import { Arguments, unknownArguments } from "../../python/evaluate/arguments.ts";
import { call } from "../../python/evaluate/calls.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { Instance, type Item, PyClass, type Value } from "../../python/values/value.ts";
import { Hooks } from "../api/hooks.ts";
import { dashOf } from "../api/process.ts";
import { typeNameOf, within } from "../api/summarize.ts";
import { RegionBuilder } from "./region-builder.ts";

function isCallable(value: Value): boolean {
  if (value instanceof Instance) return value.cls.lookUp("__call__") !== undefined && !value.payload;
  return (
    value instanceof PyClass ||
    typeNameOf(value) === "function" ||
    (value instanceof Unknown && value.wraps !== undefined)
  );
}

/** The region of a layout or a page. Where that is a function, it is called. */
export function layoutRegion(
  vm: Interpreter,
  { source, label, span }: Pick<Region, "source" | "label" | "span">,
  layout: Value,
  extra: readonly Item[],
): RegionBuilder {
  const dash = dashOf(vm);
  const options = optionsOf(vm, layout);
  const isFunction = options.some(({ value }) => isCallable(value));
  const isPage = source.kind === "page";
  const builder = new RegionBuilder(vm, source.kind === "layout" ? { ...source, isFunction } : source, label, span);
  for (const { when, value } of options) {
    dash.phase = { cause: isPage ? "in-page-layout" : "in-layout-function", span };
    const args = isPage ? unknownArguments(span, "data") : new Arguments(span);
    const own = isCallable(value) ? within(vm, when, () => call(vm, value, args)) : value;
    const tree = source.kind === "layout" ? within(vm, when, () => vm.singleton(Hooks).wrapLayout(vm, own, span)) : own;
    dash.phase = undefined;
    builder.add({ value: tree, when, repeats: false });
    const isTuple = optionsOf(vm, tree, when).some((option) => typeNameOf(option.value) === "tuple");
    if (isTuple && source.kind === "layout") builder.region.source = { ...source, isFunction, isTuple };
    // A whole layout is components, wherever it comes from.
    for (const { value: unknown, when: shown } of optionsOf(vm, tree, when)) {
      if (
        unknown instanceof Unknown &&
        !unknown.type &&
        !builder.top.unreadParts.some(({ found }) => found === unknown)
      )
        builder.unreadParts.push({ unknown, parent: undefined, when: shown });
    }
  }
  for (const item of extra) builder.add(item);
  return builder.finish();
}
