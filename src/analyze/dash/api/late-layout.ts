import { type Span, spanContains } from "../../../text/source.ts";
import type { Codebase } from "../../python/codebase.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import { packageOf } from "../../python/imports/external.ts";
import type { Binding } from "../../python/index/bindings.ts";
import { externalName } from "../../python/index/meaning.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import type { Expression } from "../../python/syntax/nodes.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { PyFunction } from "../../python/values/value.ts";
import { dashOf } from "./process.ts";

/** Whether `owner` may be an app that was there before the handler ran, and not a figure, a view or a new app. */
function mayBeRunningApp({ index, libraries }: Codebase, handler: Span, owner: Expression): boolean {
  if (owner.kind !== "name") return true;
  const bindings = index.bindingsOf(owner.name, owner);
  const isSomethingElse = (binding: Binding): boolean => {
    const isLocal = spanContains(handler, binding.node);
    if (binding.kind !== "value" || binding.value.kind !== "call") return binding.kind === "parameter" && isLocal;
    const maker = externalName(index, binding.value.callee) ?? "";
    const buildsApp = libraries.some(({ appBuilders }) => appBuilders?.some((name) => maker.endsWith(`.${name}`)));
    return buildsApp ? isLocal : packageOf(maker) === "plotly";
  };
  return bindings.length === 0 || !bindings.every(isSomethingElse);
}

/** A route or request handler is never evaluated, but it may replace the layout. */
export function noteLateLayout(vm: Interpreter, { positional: [handler] }: Arguments): undefined {
  if (!(handler instanceof PyFunction) || !vm.frame.decorating) return;
  const { node } = handler;
  const owners = vm.codebase.index.of(node.file).ownersOfAssigned("layout", node);
  if (owners.some((owner) => mayBeRunningApp(vm.codebase, node, owner))) {
    vm.journal.append(
      dashOf(vm).lateLayouts,
      new Unknown("may set the layout while the app runs", handler.header, { mayHoldComponents: true }),
    );
  }
}
