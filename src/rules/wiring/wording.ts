import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import { showId } from "../../model/id.ts";
import type { RelatedPlace } from "../../model/diagnostic.ts";
import { sameSpan, spanContains } from "../../text/source.ts";

export function showTarget({ id, property }: Pick<Dependency, "id" | "property">): string {
  return `${showId(id)}.${property ?? "?"}`;
}

export function raises(exception: string): string {
  return `Dash raises \`${exception}\`, and the app does not start.`;
}

/** What follows when the browser's check of the callback list fails. */
export function rejected(app: App): string {
  return app.environment.dash.atLeast("4.1").holds
    ? "In debug mode the browser rejects the wiring, and no callback of the app runs. Otherwise it goes unchecked."
    : "The browser rejects the wiring on load, and no callback of the app runs.";
}

export const CRASHES = "Dash's check of the callbacks crashes in the browser, and the page stays blank.";

/** The callback, for a finding on a dependency that was built somewhere else. */
export function registeredAt(callback: Callback, { span }: Dependency): RelatedPlace[] {
  return spanContains(callback.span, span) ? [] : [{ span: callback.span, message: "in this callback" }];
}

/** For one piece of code that registered two callbacks, the two calls that ran it. */
export function distinctCallers(first: Callback, second: Callback): RelatedPlace[] {
  if (!sameSpan(first.span, second.span)) return [];
  for (const [index, span] of second.callers.entries()) {
    const other = first.callers[index];
    if (!other || sameSpan(other, span)) continue;
    return [
      { span: other, message: "registered first by this call" },
      { span, message: "and again by this one" },
    ];
  }
  return [];
}
