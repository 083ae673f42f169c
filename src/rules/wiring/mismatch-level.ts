import type { App } from "../../model/app.ts";
import type { Callback, Dependency, Result } from "../../model/callback.ts";
import { idKey, wildcardKeys } from "../../model/id.ts";
import type { Handler } from "../../model/relay.ts";
import { cachedByObject } from "../../base/cached.ts";
import type { Severity } from "../../model/diagnostic.ts";
import { spanKey } from "../../text/source.ts";
import type { ShapeMismatch } from "./shape-mismatch.ts";
import { showTarget } from "./wording.ts";

/**
 * Several branches that each return tend to cover all that can happen, and a lone guard tends to hold on every real
 * event. What is left is a guard that a bare initial call fails, and a function that never returns anything.
 */
function isLikelyToFallOff(app: App, owner: Callback | Handler): boolean {
  const returns = owner.body?.results.filter(({ kind }) => kind === "return") ?? [];
  const places = new Set(returns.map(({ span }) => spanKey(span))).size;
  if (places !== 1 || owner.kind === "handler") return places === 0;
  return owner.preventInitialCall !== true && !owner.inputs.some((input) => isWrittenOnLoad(app, input));
}

const targetsWrittenOnLoad = cachedByObject((app: App) => {
  const initial = app.callbacks.filter(({ preventInitialCall }) => preventInitialCall !== true);
  return new Set(initial.flatMap(({ outputs }) => outputs.map(showTarget)));
});

/** The initial call then waits for the writer, and has it as its trigger. */
function isWrittenOnLoad(app: App, input: Dependency): boolean {
  return targetsWrittenOnLoad(app).has(showTarget(input));
}

/** Dash does not call a callback whose Outputs match nothing, so a guard against an empty list does no harm. */
function mayGuardNoMatch(owner: Callback | Handler, { skips, partial }: ShapeMismatch): boolean {
  if (!skips || owner.kind === "handler") return false;
  const lists = [...owner.inputs, ...owner.states].filter(({ id }) => wildcardKeys(id, "ALL").length > 0);
  if (owner.outputs.length === 1) return lists.some(({ id }) => idKey(id) === idKey(skips.id));
  return partial === true && lists.length > 0;
}

/** How sure it is that the result which does not fit is ever given. */
export function severityOf(
  app: App,
  owner: Callback | Handler,
  { kind }: Result,
  shapeMismatch: ShapeMismatch,
): Severity {
  if (kind === "falls-off-end") return isLikelyToFallOff(app, owner) ? "warning" : "hint";
  if (mayGuardNoMatch(owner, shapeMismatch)) return "hint";
  return shapeMismatch.partial ? "warning" : "error";
}
