import { type App, areComponentsKnown, hiddenComponentOf } from "../../model/app.ts";
import { IdIndex } from "../../model/id-index.ts";
import { plainString, showId } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import type { Emitter, Handler } from "../../model/relay.ts";
import type { Finding } from "../../model/diagnostic.ts";
import type { Rule } from "../rule.ts";
import { routeNames, Routes, showBridge, showRoute } from "./routes.ts";
import { lacksStore, usesRelay } from "./scope.ts";

const LIBRARIES_WITH_DATA_ATTRIBUTES = new Set(["dash.html", "dash_mantine_components"]);

export const orphanHandler: Rule = {
  name: "orphan-handler",
  level: "warning",
  summary: "A handler that no emitter triggers",
  weakenedBy: (app) => (usesRelay(app) ? hiddenComponentOf(app) : undefined),
  *checkApp(app): Iterable<Finding> {
    if (!usesRelay(app) || !areComponentsKnown(app) || mayHideEmitters(app)) return;
    const emitters = new Routes(app.relay.emitters);
    const written = storesWrittenByCallbacks(app);
    for (const handler of app.relay.handlers) {
      const store = plainString(handler.store);
      if (handler.dropped || handler.registry?.escaped || !handler.store || store === undefined) continue;
      if (handler.actionId.kind === "unknown" || emitters.mayReach(handler)) continue;
      if (written.find(handler.store).length > 0 || lacksStore(app, handler.store)) continue;
      if (!isSentByScript(app, handler, store)) yield report(handler, emitters);
    }
  },
};

function mayCarryAttributes(component: Component): boolean {
  return component.openProps && LIBRARIES_WITH_DATA_ATTRIBUTES.has(component.library);
}

function mayHideEmitters(app: App): boolean {
  return app.regions.some((region) => region.components.some(mayCarryAttributes));
}

/** Whatever writes a bridge's store can send any action. */
function storesWrittenByCallbacks(app: App): IdIndex<true> {
  const stores = new IdIndex<true>();
  for (const writer of [...app.callbacks, ...app.relay.handlers])
    for (const { id, property } of [...writer.outputs, ...(writer.body?.setProps ?? [])])
      if (property === undefined || property === "data") stores.add(id, true);
  return stores;
}

function isSentByScript(app: App, handler: Handler, store: string): boolean {
  if (handler.action === undefined || !app.scripts.mentions(handler.action)) return false;
  return [store, "data-relay-action", "relayAction"].some((text) => app.scripts.mentions(text));
}

function report(handler: Handler, emitters: Routes<Emitter>): Finding {
  const elsewhere = emitters.sameAction(handler);
  const near = elsewhere ?? emitters.nearAction(handler);
  let help = "Add an emitter for the action, or remove the handler.";
  if (elsewhere) help = `Its emitter sends on ${showBridge(elsewhere.bridge)}. Give both the same bridge.`;
  else if (near) help = `Did you mean \`${showId(near.actionId)}\`?`;
  return {
    span: handler.span,
    message: `No emitter sends the action ${showRoute(handler)}`,
    consequence: "The handler never runs for this action.",
    help,
    names: routeNames(handler),
    related: near ? [{ span: near.span, message: `this emitter sends ${showRoute(near)}` }] : [],
  };
}
