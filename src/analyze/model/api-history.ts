import { compareReleases } from "./release.ts";

/** The releases of a package that have an API. */
export interface ApiLifetime {
  readonly package: "dash" | "dash-relay";
  readonly since?: string;
  /** The first release without it. */
  readonly removed?: string;
}

const LIFETIMES = new Map<string, ApiLifetime>([
  ["dash.Dash.run_server", { package: "dash", removed: "3.0" }],
  ["dash.Dash.long_callback", { package: "dash", since: "2.0", removed: "3.0" }],
  ["dash_core_components", { package: "dash", removed: "3.0" }],
  ["dash_html_components", { package: "dash", removed: "3.0" }],
  ["dash_relay.registry", { package: "dash-relay", removed: "2.0" }],
  ["dash_relay.emitter", { package: "dash-relay", removed: "2.0" }],
  ["dash_relay.bridge", { package: "dash-relay", removed: "2.0" }],
  ["dash_relay.emitter(event)", { package: "dash-relay", removed: "1.1" }],
  ["dash_relay.emitter(to)", { package: "dash-relay", removed: "1.1" }],
]);

/** By the name that an `ApiUse` has. */
export function lifetimeOf(name: string): ApiLifetime | undefined {
  return LIFETIMES.get(name);
}

export function existsIn({ since, removed }: ApiLifetime, release: string): boolean {
  return (!since || compareReleases(release, since) >= 0) && (!removed || compareReleases(release, removed) < 0);
}
