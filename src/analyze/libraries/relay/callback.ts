import { ALWAYS } from "../../../conditions/condition.ts";
import type { Dependency } from "../../../model/callback.ts";
import { DEFAULT_BRIDGES, type RelayFault } from "../../../model/relay.ts";
import type { Span } from "../../../text/source.ts";
import { Declared, dependencyOf } from "../../dash/api/dependencies.ts";
import { dashOf } from "../../dash/api/process.ts";
import { targetOf } from "../../dash/api/registration.ts";
import { typeNameOf, within } from "../../dash/api/summarize.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { forEachOption, narrow, optionsOf } from "../../python/values/choice.ts";
import { isCertain } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import {
  Choice,
  Instance,
  NativeFunction,
  NativeMethod,
  payloadOf,
  PyClass,
  type Value,
} from "../../python/values/value.ts";
import { handlerRoutes, isBlank, otherThanText, unseenArgument } from "./routes.ts";
import { type Declaration, noteFault, relayOf } from "./state.ts";

class Named {
  constructor(readonly span: Span) {}
}

function initialise(vm: Interpreter, self: Instance, args: Arguments): null {
  const span = vm.userSite(args.site);
  const unknown = unseenArgument(span);
  const name = args.get(0, "name") ?? (args.isOpen ? unknown : null);
  const bridge = args.get(1, "bridge") ?? (args.moreKeywords ? unknown : null);
  const type = otherThanText(vm, name);
  const blank = isBlank(vm, name) ? "action" : isBlank(vm, bridge) ? "bridge" : undefined;
  if (args.positional.length > 1) noteFault(vm, { kind: "positional-bridge", api: 2, span });
  else if (type) noteFault(vm, { kind: "action-not-text", type, api: 2, span });
  else if (blank) noteFault(vm, { kind: "blank", part: blank, api: 2, span });
  // The fault is the one finding, so a rejected action counts as any action.
  const isRejected = args.positional.length > 1 || type !== undefined || blank !== undefined;
  self.payload = new Named(span);
  self.attributes.set("name", isRejected ? unknown : name);
  self.attributes.set(
    "bridge_id",
    isRejected ? unknown : forEachOption(vm, bridge, (option) => option ?? DEFAULT_BRIDGES[2]),
  );
  return null;
}

/** `relay.Action` of 2.x. */
export function actionClass(): PyClass {
  return new PyClass("Action", [], new Map([["__init__", new NativeMethod(initialise)]]));
}

type Parts = { -readonly [Name in "actions" | "outputs" | "states"]: Declaration[Name][number][] } & {
  isOpen: boolean;
  faults: RelayFault[];
};

function readArgument(vm: Interpreter, value: Value, span: Span, repeats: boolean, parts: Parts): void {
  const [named, declared] = [payloadOf(value, Named), payloadOf(value, Declared)];
  if (value instanceof Instance && named) {
    const [name = null, bridge = null] = [value.attributes.get("name"), value.attributes.get("bridge_id")];
    parts.actions.push(...handlerRoutes(vm, 2, name, bridge, named.span));
  } else if (value instanceof Instance && declared && declared.role !== "input") {
    const dependency: Dependency = dependencyOf(vm, value, declared, repeats);
    if (dependency.id.kind === "dict")
      parts.faults.push({ kind: "dict-id", dependency, api: 2, span: dependency.span });
    (declared.role === "output" ? parts.outputs : parts.states).push(dependency);
    parts.isOpen ||= repeats;
  } else {
    parts.isOpen = true;
    const isOpaque = value instanceof Unknown || (value instanceof Instance && value.cls.unknownBase !== undefined);
    const type = typeNameOf(value);
    if (!isOpaque)
      parts.faults.push(
        type === "function"
          ? { kind: "not-called", api: 2, span }
          : { kind: "unsupported-dependency", type, api: 2, span },
      );
  }
}

function readArguments(vm: Interpreter, args: Arguments, span: Span): Parts {
  const parts: Parts = { actions: [], outputs: [], states: [], isOpen: false, faults: [] };
  for (const [index, item] of args.items().entries()) {
    const repeats = !isCertain(item) || narrow(vm, item.value) instanceof Choice;
    for (const { value, when } of optionsOf(vm, item.value, item.when === ALWAYS ? vm.path : item.when)) {
      within(vm, when, () => readArgument(vm, value, args.spanOf(index), repeats, parts));
    }
  }
  const isWhole = !parts.isOpen && parts.faults.length === 0;
  if (isWhole && parts.outputs.length === 0) parts.faults.push({ kind: "no-output", api: 2, span });
  else if (isWhole && parts.actions.length === 0) parts.faults.push({ kind: "no-action", api: 2, span });
  else if (parts.faults.length === 0) {
    // A handler never has an initial call, so that keyword says only what is true.
    for (const [name, keyword] of args.keywords)
      if (name !== "prevent_initial_call")
        parts.faults.push({ kind: "ignored-keyword", name, api: 2, span: keyword.span });
  }
  return parts;
}

/** `relay.callback` of 2.x. */
export function callback(vm: Interpreter, outer: Arguments): Value {
  const span = vm.userSite(outer.site);
  const { faults, ...parts } = readArguments(vm, outer, span);
  for (const fault of faults) noteFault(vm, fault);
  if (parts.actions.length === 0) {
    const unknown = unseenArgument(span);
    parts.actions.push(...handlerRoutes(vm, 2, unknown, unknown, span));
  }
  const isOpen = parts.isOpen || faults.some(({ kind }) => kind !== "ignored-keyword");
  return new NativeFunction("callback", (_, args) => {
    vm.journal.append(relayOf(vm).declarations, {
      ...dashOf(vm).now(),
      ...parts,
      isOpen,
      span,
      target: targetOf(vm, args),
    });
    vm.progress++;
    return args.get(0) ?? null;
  });
}
