import type { Condition } from "../../../conditions/condition.ts";
import type { Grouping } from "../../../model/callback.ts";
import { optionsOf } from "../../python/values/choice.ts";
import type { Value } from "../../python/values/value.ts";
import { definitionOf } from "../api/registration.ts";
import type { AppBuilder } from "./app-builder.ts";
import { libraryCallback } from "./callbacks.ts";

/** Has each `on_error` function run once, since it may write to components through `set_props`. */
export function addErrorHandler(appBuilder: AppBuilder, handler: Value | undefined, path: Condition): void {
  const { vm, errorHandlers } = appBuilder;
  for (const { value: callee } of handler === undefined ? [] : optionsOf(vm, handler, path)) {
    const definition = definitionOf(callee);
    if (!definition || errorHandlers.some(({ span }) => span === definition)) continue;
    const name = definition.kind === "function" ? definition.name.name : "<lambda>";
    const model = libraryCallback(name, definition, [], { preventInitialCall: true });
    const target = { callee, definition, discarded: undefined };
    const argumentShape: Grouping = { kind: "list", items: [{ kind: "unknown" }] };
    errorHandlers.push(model);
    appBuilder.addWriter({
      model,
      plan: { target, path, span: definition, argumentShape, leading: 0 },
      outputShape: { kind: "unknown" },
    });
  }
}
