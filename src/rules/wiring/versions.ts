import type { App } from "../../model/app.ts";
import { lifetimeOf } from "../../model/api-history.ts";
import { compareReleases } from "../../model/release.ts";
import type { Severity } from "../../model/diagnostic.ts";

/** The code uses something that no earlier release has, so it could not run on one. */
function needs({ apiUses }: App, release = "0"): boolean {
  return apiUses.some(({ name, caught }) => {
    const lifetime = lifetimeOf(name);
    return !caught && lifetime?.package === "dash" && compareReleases(lifetime.since ?? "0", release) >= 0;
  });
}

/** The level of a fault that Dash has from the release `since` up to, but not in, `until`. */
export function levelIn(app: App, { since, until }: { since?: string; until?: string }): Severity | undefined {
  const { dash } = app.environment;
  const started = since === undefined ? { holds: true, certain: true } : dash.atLeast(since);
  const ended = until === undefined ? { holds: false, certain: true } : dash.atLeast(until);
  if (!started.holds || ended.holds) return undefined;
  return (started.certain || needs(app, since)) && ended.certain ? "error" : "warning";
}
