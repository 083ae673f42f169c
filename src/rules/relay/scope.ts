import { type App, areComponentsKnown } from "../../model/app.ts";
import type { Component } from "../../model/layout.ts";
import type { Emitter } from "../../model/relay.ts";
import { type Id, plainString } from "../../model/id.ts";
import { isRendered } from "../../queries/screens.ts";

/** False also for code written for the other dash-relay: `unavailable-api` is then the one cause. */
export function usesRelay({ relay, environment }: App): boolean {
  if (relay.api === undefined) return false;
  const { holds, certain } = environment.relay.atLeast("2.0");
  return !certain || holds === (relay.api === 2);
}

/** Whether all of the app's callbacks, handlers and `install()` calls are known. */
export function isWiringKnown(app: App): boolean {
  return app.entry !== undefined && app.hiddenWiring.length === 0;
}

export function isShown({ region }: Component): boolean {
  return isRendered(region);
}

export function shownEmitters(app: App): Emitter[] {
  return app.relay.emitters.filter((emitter) => isShown(emitter.component));
}

/** Whether a 1.x bridge is proven to have no store, which `missing-bridge` reports. */
export function lacksStore(app: App, store: Id | undefined): boolean {
  if (app.relay.api !== 1 || !store || plainString(store) === undefined || !areComponentsKnown(app)) return false;
  return !app.componentsById.find(store).some(({ item }) => isShown(item) || item.region.source.kind === "escaped");
}
