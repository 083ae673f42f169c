import type { App } from "../model/app.ts";
import type { RelayApi } from "../model/relay.ts";

export const RELAY_MODULE = "dash_relay";

/** What differs between the releases of dash-relay that a project can be moved to. */
export interface Dialect {
  readonly api: RelayApi;
  readonly requirement: string;
  /** The emitter's keyword for its bridge. */
  readonly bridgeKeyword: string;
  /** The attribute that names the DOM event. */
  readonly eventAttribute: string;
}

export const RELAY_2: Dialect = {
  api: 2,
  requirement: "dash-relay>=2,<3",
  bridgeKeyword: "bridge",
  eventAttribute: "data-relay-on",
};
const RELAY_1_1: Dialect = { ...RELAY_2, api: 1, requirement: "dash-relay>=1.1,<2" };
const RELAY_1_0: Dialect = {
  api: 1,
  requirement: "dash-relay>=1.0,<1.1",
  bridgeKeyword: "to",
  eventAttribute: "data-relay-event",
};

/** The release that the app uses or pins, else the newest. */
export function dialectOf({ relay, environment }: App): Dialect {
  if (relay.api ? relay.api === 2 : environment.relay.atLeast("2.0").holds) return RELAY_2;
  return environment.relay.atLeast("1.1").holds ? RELAY_1_1 : RELAY_1_0;
}

/** As a bare target, 2.x reads `"42"` as a number and `""` as `None`, and parses what starts with a bracket. */
export function survivesBare(target: string): boolean {
  return !/^(-?\d+$|[{[]|$)/.test(target);
}
