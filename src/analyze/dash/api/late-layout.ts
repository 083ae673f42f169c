import { textOf } from "../../../text/source.ts";
import { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { PyFunction } from "../../python/values/value.ts";
import { dashOf } from "./process.ts";

/** A route or request handler is never evaluated, but it may replace the layout. */
export function noteLateLayout(vm: Interpreter, { positional: [handler] }: Arguments): undefined {
  if (
    handler instanceof PyFunction &&
    vm.frame.decorating &&
    /(?<!self|fig|figure)\.layout\s*=(?!=)/.test(textOf(handler.node)) &&
    !/\bDash\w*\(/.test(textOf(handler.node))
  ) {
    dashOf(vm).lateLayouts.push(
      new Unknown("may set the layout while the app runs", handler.header, { mayHoldComponents: true }),
    );
  }
}
