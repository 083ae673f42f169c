import type { Project } from "../analyze/project.ts";
import type { App } from "../model/app.ts";
import { type Callback, type Dependency, isClick } from "../model/callback.ts";
import { isPattern, wildcardKeys } from "../model/id.ts";
import { compareSpans, spanKey } from "../text/source.ts";

export interface AppCallback {
  readonly app: App;
  readonly callback: Callback;
}

/** One `callback(...)` in the source, with each time that an app registers it. */
export interface Candidate {
  readonly callback: Callback;
  readonly registrations: readonly AppCallback[];
  /** Its buttons have fixed ids, so it moves only along with others. */
  readonly follows: boolean;
}

export function isWildcardClick(input: Dependency): boolean {
  return isClick(input) && isPattern(input.id);
}

export function hasMatch({ id }: Dependency): boolean {
  return wildcardKeys(id).length > wildcardKeys(id, "ALL").length;
}

/** In source order, with those that follow last. */
export function findCandidates({ apps }: Project): Candidate[] {
  const candidates = new Map<string, Candidate & { registrations: AppCallback[] }>();
  for (const app of apps) {
    for (const callback of app.callbacks) {
      const { origin, kind, inputs, span } = callback;
      const follows = !inputs.some(isWildcardClick);
      if (origin !== "user" || (follows && (kind !== "server" || inputs.length === 0 || !inputs.every(isClick))))
        continue;
      // A helper that calls `callback(...)` may register several functions.
      const key = `${spanKey(span)} ${callback.name}`;
      const candidate = candidates.get(key) ?? { callback, registrations: [], follows };
      candidates.set(key, candidate);
      candidate.registrations.push({ app, callback });
    }
  }
  return [...candidates.values()].sort(
    (a, b) => +a.follows - +b.follows || compareSpans(a.callback.span, b.callback.span),
  );
}
