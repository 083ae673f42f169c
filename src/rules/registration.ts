import type { ProjectIndex } from "../analyze/python/index/project-index.ts";
import { syntaxKey } from "../analyze/python/syntax/accessors.ts";
import { cachedByObject } from "../base/cached.ts";
import type { App } from "../model/app.ts";
import { type Callback, dependenciesOf, type Dependency, type SignatureFault } from "../model/callback.ts";
import { plainString } from "../model/id.ts";
import { sameSpan, spanKey } from "../text/source.ts";
import { idDefect } from "./wiring/id-defects.ts";

/** What Dash raises on reading the arguments. The dependencies in the model may then not be the intended ones. */
export function raisedFault({ faults }: Callback): SignatureFault | undefined {
  return faults.find(({ kind }) => kind !== "unknown-keyword" && kind !== "not-applied");
}

/** The callbacks that reach the browser as the model has them. */
export const registeredCallbacks = cachedByObject((app: App): readonly Callback[] =>
  app.callbacks.filter(
    (callback) => !callback.rewritten && !raisedFault(callback) && !(callback.caught && raisesOnImport(app, callback)),
  ),
);

function raisesOnImport(app: App, callback: Callback): boolean {
  return (
    unguardedDuplicates(app, callback).length > 0 ||
    dependenciesOf(callback).some(({ id }) => idDefect(id, "callback")?.stage === "import")
  );
}

/** The `allow_duplicate` Outputs that Dash rejects, since nothing prevents the initial call. */
export function unguardedDuplicates(app: App, callback: Callback): Dependency[] {
  if (callback.preventInitialCall !== false || appMayAllowDuplicates(app, callback)) return [];
  return callback.outputs.filter(({ allowDuplicate }) => allowDuplicate === true);
}

/** The app-wide setting satisfies Dash's check even when the callback itself says `prevent_initial_call=False`. */
function appMayAllowDuplicates(app: App, { via, keywords }: Callback): boolean {
  if (via === "global" || !keywords.has("prevent_initial_call")) return false;
  const setting =
    app.assignments.findLast(({ name }) => name === "config.prevent_initial_callbacks") ??
    app.options.get("prevent_initial_callbacks");
  if (!setting) return via === "library" || !app.entry;
  return setting.value.kind !== "constant" || Boolean(setting.value.value);
}

/** Whether two callbacks are sure to be in one app's list, given that both are registered. */
export function inOneApp(app: App, index: ProjectIndex, a: Callback, b: Callback): boolean {
  if (a === b) return true;
  if (!app.entry) return areRegisteredAlike(index, a, b);
  if (a.shared === b.shared) return true;
  const { outputs, inputs } = a.shared ? a : b;
  const meantFor = (sibling: App): boolean =>
    [...outputs, ...inputs].every(
      ({ id }) => plainString(id) === undefined || sibling.componentsById.find(id).length > 0,
    );
  return !app.siblings.some(meantFor);
}

/** At two places, on what is written the same, in one run of a function or module. */
function areRegisteredAlike(index: ProjectIndex, a: Callback, b: Callback): boolean {
  const way = ({ span, callers }: Callback): string => {
    const callee = index.nodeAt(span, "call")?.callee;
    return [callee && syntaxKey(callee), ...callers.map(spanKey)].join();
  };
  return !sameSpan(a.span, b.span) && way(a) === way(b);
}
