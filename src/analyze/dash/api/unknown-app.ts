import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { Instance, payloadOf, Sequence, type Value } from "../../python/values/value.ts";
import { Declared } from "./dependencies.ts";
import { dashOf } from "./process.ts";
import { type CallbackList, registerClientside, registerServer } from "./registration.ts";
import type { SignatureRules } from "./signature.ts";

function holdsDependency(value: Value): boolean {
  return value instanceof Sequence
    ? value.items.some((item) => payloadOf(item.value, Declared))
    : value instanceof Instance && value.payload instanceof Declared;
}

/** `something.callback(Output(...), ...)` is a Dash callback, whatever `something` is. */
export function callOnUnknownApp(
  vm: Interpreter,
  callee: Unknown,
  args: Arguments,
  dialect?: SignatureRules,
): Value | undefined {
  const name = callee.derivation?.operation === "attribute" ? callee.derivation.name : "";
  if ((name !== "callback" && name !== "clientside_callback") || !args.values().some(holdsDependency)) return undefined;
  // A class that is not modelled may take and do more than Dash.
  const registry: CallbackList = {
    via: "app",
    dialect,
    add: (registration) =>
      vm.journal.append(dashOf(vm).registrations, {
        ...registration,
        rewritten: dialect !== undefined || isForeign(callee),
      }),
  };
  return name === "callback" ? registerServer(vm, registry, args) : registerClientside(vm, registry, args);
}

function isForeign(value: Value | undefined): boolean {
  return value instanceof Unknown && (value.external !== undefined || isForeign(value.derivation?.operands[0]));
}
