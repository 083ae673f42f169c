import { type App, hiddenComponentOf } from "../../model/app.ts";
import { plainString, showId, stringId } from "../../model/id.ts";
import { componentsIn } from "../../model/layout.ts";
import { DEFAULT_BRIDGES, type Emitter, type Registry } from "../../model/relay.ts";
import type { Finding, RelatedPlace } from "../../model/diagnostic.ts";
import { groupBy } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import { distinctPlaces } from "../places.ts";
import type { Rule } from "../rule.ts";
import { isShown, lacksStore, shownEmitters, usesRelay } from "./scope.ts";

export const missingBridge: Rule = {
  name: "missing-bridge",
  level: "error",
  summary: "A 1.x emitter or registry whose bridge store is in no layout",
  weakenedBy: (app) => (app.relay.api === 1 ? hiddenComponentOf(app) : undefined),
  *checkApp(app): Iterable<Finding> {
    if (!usesRelay(app)) return;
    const emitters = shownEmitters(app);
    yield* emitters.filter(({ defect }) => defect === "no-bridge").map(reportUnnamed);
    for (const [first, ...others] of groupBy([...app.relay.registries, ...emitters], ({ bridge }) => bridge))
      if (first.bridge !== undefined && lacksStore(app, first.store)) yield report(app, first.bridge, first, others);
  },
};

function placeOf(user: Registry | Emitter): RelatedPlace {
  return { span: user.span, message: "component" in user ? "this emitter sends to it" : "this registry listens to it" };
}

function shownStores(app: App): string[] {
  const stores = componentsIn(app.regions).filter(({ type }) => type === "Store");
  return stores.filter(isShown).flatMap((store) => plainString(store.id) ?? []);
}

function report(app: App, bridge: string, first: Registry | Emitter, others: readonly (Registry | Emitter)[]): Finding {
  const [near] = nearMisses(bridge, shownStores(app));
  const call = bridge === DEFAULT_BRIDGES[1] ? "relay.bridge()" : `relay.bridge(${JSON.stringify(bridge)})`;
  const unplaced = app.componentsById
    .find(stringId(bridge))
    .map(({ item }) => ({ span: item.span, message: "the store is built here, but never shown" }));
  return {
    span: first.span,
    message: `The store of the bridge \`${bridge}\` is in no layout`,
    consequence: "Events have nowhere to go, so no handler on this bridge ever runs.",
    help: near === undefined ? `Add \`${call}\` to the layout.` : `Did you mean \`${near}\`? Else add \`${call}\`.`,
    names: [bridge],
    related: distinctPlaces([...unplaced, ...others.map(placeOf)], first.span),
  };
}

function reportUnnamed(emitter: Emitter): Finding {
  return {
    span: emitter.span,
    message: `The emitter of \`${showId(emitter.actionId)}\` names no bridge`,
    consequence: "The script logs a warning in the browser and drops the event.",
    help: "Set `data-relay-bridge` on the component, or `data-relay-default-bridge` on one of its ancestors.",
    names: [showId(emitter.actionId)],
  };
}
