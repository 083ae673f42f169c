import type { App } from "../../analyze/model/app.ts";
import type { Severity } from "../../base/diagnostic.ts";

/** The level of a fault that Dash has from the release `since` up to, but not in, `until`. */
export function levelIn(app: App, { since, until }: { since?: string; until?: string }): Severity | undefined {
  const { dash } = app.environment;
  const started = since === undefined ? { holds: true, certain: true } : dash.atLeast(since);
  const ended = until === undefined ? { holds: false, certain: true } : dash.atLeast(until);
  if (!started.holds || ended.holds) return undefined;
  return started.certain && ended.certain ? "error" : "warning";
}
