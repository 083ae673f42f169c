import { not, openCondition } from "../../../conditions/condition.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { fromCondition } from "../../python/values/choice.ts";
import type { Unknown } from "../../python/values/unknown.ts";
import type { Value } from "../../python/values/value.ts";
import { dashOf } from "./process.ts";

/** What a layout function returns outside a request serves Dash's id check only, so no usual run shows it. */
export function askForRequest(vm: Interpreter, callee: Unknown): Value | undefined {
  if (callee.external !== "flask.has_request_context" || !dashOf(vm).phase) return undefined;
  return fromCondition(vm, not(openCondition(true)));
}
