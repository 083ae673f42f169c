import { type Group, groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import { type Finding } from "../../model/diagnostic.ts";
import { type Span, spanKey } from "../../text/source.ts";
import { listed } from "../wording.ts";
import type { IdLookup } from "./id-lookup.ts";
import { type IdUse, isCheckedOnLoad } from "./id-uses.ts";

/** The finding for one missing id. */
export interface MissingId {
  readonly uses: Group<IdUse>;
  /** Code that does not run, and that would give a component the id. */
  readonly unbuilt: Span | undefined;
  readonly finding: Finding;
}

/** With fewer missing ids in a callback, each is likelier a typo of its own than a sign that its screen is gone. */
const MIN_IDS_OF_DEAD_CALLBACK = 3;

/** Gives one cause to the ids of a view that is never built, and one to those of callbacks that cannot run. */
export function withCauses(app: App, lookup: IdLookup, all: readonly MissingId[]): Finding[] {
  const views = groupBy(
    all.filter(({ unbuilt }) => unbuilt),
    ({ unbuilt }) => unbuilt?.file,
  );
  const rest = all.filter(({ unbuilt }) => !unbuilt);
  const dead = groupsOfDeadCallbacks(lookup, rest);
  const joined = new Set(dead.flat());
  return [
    ...views.flatMap(unbuiltView),
    ...dead.flatMap((group) => deadCallbacks(app, lookup, group)),
    ...rest.filter((each) => !joined.has(each)).map(({ finding }) => finding),
  ];
}

/** Callbacks that share a missing id were written for one screen. */
function groupsOfDeadCallbacks(lookup: IdLookup, all: readonly MissingId[]): Group<MissingId>[] {
  const isDead = (use: IdUse): boolean => lookup.hasNoOutput(use) || lookup.hasNoInput(use);
  const uses = all.flatMap((id) => (lookup.unplaced(id.uses[0]) ? [] : id.uses.map((use) => ({ id, use }))));
  const groupOf = new Map<MissingId, Set<MissingId>>();
  for (const ofCallback of groupBy(uses, ({ use }) => use.owner)) {
    if (!isDead(ofCallback[0].use)) continue;
    const group = new Set(ofCallback.flatMap(({ id }) => [...(groupOf.get(id) ?? [id])]));
    for (const id of group) groupOf.set(id, group);
  }
  return groupBy(all, (id) => groupOf.get(id) ?? id).filter((group) => group.length >= MIN_IDS_OF_DEAD_CALLBACK);
}

function unbuiltView(group: Group<MissingId>): Finding[] {
  const joined: Finding["joined"] = (names) => ({
    message: `No components with the ids ${listed(names)} are ever built`,
    consequence: "What uses them never runs.",
    help: "Show the view that builds them, or register its callbacks only where it is shown.",
  });
  return group.map(({ finding, unbuilt }) => ({ ...finding, cause: `unbuilt ${unbuilt?.file.path}`, joined }));
}

function deadCallbacks(app: App, lookup: IdLookup, group: Group<MissingId>): Finding[] {
  const uses = group.flatMap((each) => each.uses);
  const names = groupBy(uses, ({ owner }) => owner && spanKey(owner.span)).flatMap(([{ owner }]) => owner?.name ?? []);
  const isChecked = uses.some((use) => isCheckedOnLoad(app, use));
  // Dash never queues a callback that has no Output on screen.
  const isMet = isChecked || !uses.every((use) => !use.owner || lookup.hasNoOutput(use));
  const never = `${listed(names)} never ${new Set(names).size > 1 ? "run" : "runs"}`;
  const joined: Finding["joined"] = (ids) => ({
    message: `No component has the ids ${listed(ids)}`,
    consequence: isChecked ? `Dash reports "ID not found in layout" in debug mode, and ${never}.` : `${never}.`,
    help: `Remove the ${names.length > 1 ? "callbacks" : "callback"}, or bring back the components.`,
  });
  const cause = `dead ${spanKey(group[0].finding.span)}`;
  return group.map(({ finding }) => ({ ...finding, severity: isMet ? finding.severity : "warning", cause, joined }));
}
