import generated from "./api-history.json" with { type: "json" };
import { compareReleases } from "./release.ts";

/** The releases of a package that have an API. */
export interface ApiLifetime {
  readonly package: "dash" | "dash-relay";
  readonly since?: string;
  /** The first release without it. */
  readonly removed?: string;
}

/** Names after the package's own, by their first release and, after a dash, the first one without them. */
const HISTORY: Readonly<Record<ApiLifetime["package"], Readonly<Record<string, string>>>> = generated;

/** What no signature shows. */
const BY_BEHAVIOUR: Readonly<Record<string, string>> = {
  "2.1-": "Input(component) Output(component) State(component)",
};

/** Packages that Dash installed until 3.0, and the modules of `dash` that have taken their place. */
export const COMPONENT_PACKAGES: ReadonlyMap<string, string> = new Map([
  ["dash_core_components", "dcc"],
  ["dash_html_components", "html"],
  ["dash_table", "dash_table"],
]);

const LIFETIMES = new Map<string, ApiLifetime>();
for (const name of COMPONENT_PACKAGES.keys()) LIFETIMES.set(name, { package: "dash", removed: "3.0" });
for (const [owner, history] of [
  ["dash", HISTORY.dash],
  ["dash", BY_BEHAVIOUR],
  ["dash-relay", HISTORY["dash-relay"]],
] as const) {
  for (const [releases, names] of Object.entries(history)) {
    const [since, removed] = releases.split("-");
    const lifetime = { package: owner, since: since || undefined, removed: removed || undefined };
    for (const name of names.split(" ")) LIFETIMES.set(`${owner.replace("-", "_")}.${name}`, lifetime);
  }
}

/** By the name that an `ApiUse` has. */
export function lifetimeOf(name: string): ApiLifetime | undefined {
  return LIFETIMES.get(name);
}

/** The keywords that some release of a function takes, such as `dash.Dash`. */
export function keywordsOf(name: string): string[] {
  return [...LIFETIMES.keys()].flatMap((key) => (key.startsWith(`${name}(`) ? key.slice(name.length + 1, -1) : []));
}

/** The attributes that an object has in some release, such as `dash.callback_context`. */
export function attributesOf(name: string): string[] {
  return [...LIFETIMES.keys()].flatMap((key) => (key.startsWith(`${name}.`) ? key.slice(name.length + 1) : []));
}

export function existsIn({ since, removed }: ApiLifetime, release: string): boolean {
  return (!since || compareReleases(release, since) >= 0) && (!removed || compareReleases(release, removed) < 0);
}
