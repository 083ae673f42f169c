import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import type { App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { IdIndex } from "../../model/id-index.ts";
import { showId } from "../../model/id.ts";
import { type Emitter, type Handler, isDispatcher } from "../../model/relay.ts";
import type { Rule } from "../rule.ts";
import { routeNames, Routes, showBridge, showRoute } from "./routes.ts";
import { isWiringKnown, lacksStore, shownEmitters, usesRelay } from "./scope.ts";

export const orphanEmitter: Rule = {
  name: "orphan-emitter",
  level: "error",
  summary: "An emitter whose bridge and action have no handler",
  weakenedBy: (app) => (usesRelay(app) ? app.hiddenWiring[0] : undefined),
  *checkApp(app, { index }): Iterable<Finding> {
    if (!usesRelay(app) || !isWiringKnown(app)) return;
    if (app.callbacks.some((callback) => !isDispatcher(callback) && callback.unreadArguments.length > 0)) return;
    const handlers = new Routes(app.relay.handlers);
    const open = storesOpenToAnyAction(app);
    for (const emitter of shownEmitters(app)) {
      if (emitter.defect || !emitter.store || emitter.actionId.kind === "unknown") continue;
      if (handlers.mayReach(emitter) || open.find(emitter.store).length > 0) continue;
      if (!lacksStore(app, emitter.store)) yield report(app, index, emitter, handlers);
    }
  },
};

/** A plain callback on a bridge gets every event, and an escaped registry may have more handlers. */
function storesOpenToAnyAction(app: App): IdIndex<true> {
  const stores = new IdIndex<true>();
  for (const callback of app.callbacks) {
    if (isDispatcher(callback)) continue;
    for (const { id, property } of [...callback.inputs, ...callback.states])
      if (property === undefined || property === "data" || property === "modified_timestamp") stores.add(id, true);
  }
  for (const registry of app.relay.registries) if (registry.escaped) stores.add(registry.store, true);
  return stores;
}

function report(app: App, index: ProjectIndex, emitter: Emitter, handlers: Routes<Handler>): Finding {
  const elsewhere = handlers.sameAction(emitter);
  const near = elsewhere ?? handlers.nearAction(emitter);
  const action = JSON.stringify(showId(emitter.actionId));
  const declaration = app.relay.api === 1 ? `@events.handler(${action})` : `@relay.callback(..., Action(${action}))`;
  let help = `Add a handler on that bridge, as in \`${declaration}\`, or remove the emitter.`;
  if (elsewhere) help = `Its handler listens on ${showBridge(elsewhere.bridge)}. Give both the same bridge.`;
  else if (near) help = `Did you mean \`${showId(near.actionId)}\`?`;
  return {
    span: emitter.span,
    message: `No handler takes the action ${showRoute(emitter)}`,
    consequence: "The event is dropped in silence, so using the component does nothing.",
    help,
    names: routeNames(emitter),
    related: [
      ...emitter.component.callers
        .slice(0, 1)
        .filter((span) => index.stringsIn(span).includes(showId(emitter.actionId)))
        .map((span) => ({ span, message: "the action is named in this call" })),
      ...(near ? [{ span: near.actionSpan, message: `this handler takes ${showRoute(near)}` }] : []),
    ],
  };
}
