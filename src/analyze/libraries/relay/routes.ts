import type { Condition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { type Id, plainString } from "../../../model/id.ts";
import { type RelayApi, bridgeStoreId } from "../../../model/relay.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { forEachOption, narrow, optionsOf } from "../../python/values/choice.ts";
import { concatenate } from "../../python/values/text.ts";
import { Unknown, computed } from "../../python/values/unknown.ts";
import { Choice, Instance, Text, type Value, unwrapped } from "../../python/values/value.ts";
import { typeNameOf, within } from "../../dash/api/summarize.ts";
import { idOf } from "../../dash/api/ids.ts";

/** One action on one bridge. */
export interface Route {
  readonly action: string | undefined;
  readonly actionId: Id;
  readonly bridge: string | undefined;
  readonly store: Id | undefined;
  /** The id of the bridge's store, as Python has it. */
  readonly storeValue: Value;
  /** The part of the path on which the names are these. */
  readonly path: Condition;
}

export interface HandlerRoute extends Route {
  readonly actionSpan: Span;
}

function storeOf(vm: Interpreter, api: RelayApi, bridge: Value, site: Span): Value {
  return forEachOption(vm, bridge, (option) => {
    const name = unwrapped(option);
    if (typeof name === "string") return bridgeStoreId(api, name);
    if (api === 1) return name;
    const parts = (name instanceof Text ? name.parts : [name]).map((part) =>
      typeof part === "string"
        ? part.replaceAll(".", "__")
        : part instanceof Unknown && part.unique
          ? part
          : computed("bridge", [part], site, "str"),
    );
    return concatenate(vm, [bridgeStoreId(api, ""), ...parts], site);
  });
}

/** A route for each action and bridge that the values may name where `path` holds. */
export function routesOf(
  vm: Interpreter,
  api: RelayApi,
  action: Value,
  bridge: Value,
  path: Condition,
  site: Span,
): Route[] {
  return optionsOf(vm, action, path).flatMap((named) =>
    optionsOf(vm, bridge, named.when).map(({ value, when }) =>
      within(vm, when, () => {
        const actionId = idOf(vm, named.value, site);
        const storeValue = storeOf(vm, api, value, site);
        const bridgeName = plainString(idOf(vm, value, site));
        return {
          action: plainString(actionId),
          actionId,
          bridge: bridgeName,
          store: idOf(vm, storeValue, site),
          storeValue,
          path: when,
        };
      }),
    ),
  );
}

/** The routes of a handler that is declared on the present path, with its action named at `actionSpan`. */
export function handlerRoutes(
  vm: Interpreter,
  api: RelayApi,
  action: Value,
  bridge: Value,
  actionSpan: Span,
): HandlerRoute[] {
  return routesOf(vm, api, action, bridge, vm.path, actionSpan).map((route) => ({ ...route, actionSpan }));
}

/** Stands for an argument that may be among the `*args` or `**kwargs` of a call. */
export function unseenArgument(span: Span): Unknown {
  return new Unknown("is not among the arguments that were followed", span);
}

export function isBlank(vm: Interpreter, value: Value): boolean {
  const text = unwrapped(narrow(vm, value));
  return typeof text === "string" && text.trim() === "";
}

/** The name of the value's type, when it is surely no string. */
export function otherThanText(vm: Interpreter, given: Value): string | undefined {
  const value = unwrapped(narrow(vm, given));
  const mayBeText =
    value instanceof Unknown ||
    value instanceof Choice ||
    (value instanceof Instance && value.cls.unknownBase !== undefined);
  const type = typeNameOf(value);
  return mayBeText || type === "str" ? undefined : type;
}
