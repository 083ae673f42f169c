import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { and, type Condition, meeting } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Member } from "../../model/diagnostic.ts";
import { IdIndex } from "../../model/id-index.ts";
import type { Id } from "../../model/id.ts";
import { sameSpan } from "../../text/source.ts";
import { inOneApp } from "../registration.ts";
import { pinnedId } from "./pinned-id.ts";
import { showTarget } from "./wording.ts";

/** Something that only one callback may hold: an id within a table, such as that of one property. */
export interface Claim {
  readonly callback: Callback;
  readonly table: string;
  readonly id: Id;
}

export interface Clash<Kind extends Claim> {
  readonly first: Kind;
  readonly second: Kind;
  /** Otherwise two independent conditions must meet. */
  readonly certain: boolean;
}

/** How many claims on one id, under conditions that differ, later ones are compared with. */
const MAX_RIVALS = 50;

/** Each claim that overlaps an earlier one, certain clashes first. As in Dash, a claim that loses is not compared with later ones. */
export function findClashes<Kind extends Claim>(app: App, index: ProjectIndex, claims: Iterable<Kind>): Clash<Kind>[] {
  const tables = new Map<string, IdIndex<Kind>>();
  const clashes: Clash<Kind>[] = [];
  for (const second of claims) {
    const id = pinnedId(second.id);
    if (!id) continue;
    const table = tables.get(second.table) ?? new IdIndex<Kind>();
    tables.set(second.table, table);
    const conflicting = table.find(id).map(({ item }) => item);
    const meets = (how: string) => (conflicting: Kind) =>
      meeting(conflicting.callback.when, second.callback.when) === how &&
      inOneApp(app, index, conflicting.callback, second.callback);
    const certain = conflicting.find(meets("certain"));
    // Code that runs twice under unrelated conditions most often has a guard that was not understood.
    const others = conflicting.filter(({ callback }) => !sameSpan(callback.span, second.callback.span));
    const first = certain ?? others.find(meets("possible"));
    if (first) clashes.push({ first, second, certain: certain !== undefined });
    if (!certain && conflicting.length < MAX_RIVALS) table.add(id, second);
  }
  return clashes.sort((a, b) => Number(b.certain) - Number(a.certain));
}

export function whenBoth({ first, second }: Clash<Claim>): Condition {
  return and(first.callback.when, second.callback.when);
}

/** For clashes that one finding reports by the first of them: any of them, and either side, may have come first. */
export function clashIdentity(
  clashes: readonly Clash<Claim & { readonly output: Dependency | undefined }>[],
): Pick<Member, "aliases" | "faults"> {
  const sides = clashes.flatMap(({ first, second }) => [second, first]);
  const targets = sides.flatMap(({ output }) => (output ? [showTarget(output)] : []));
  return {
    aliases: [
      ...sides.flatMap(({ callback, output }) => (output ? [[callback.name, showTarget(output)]] : [])),
      ...[...new Set(sides.map(({ callback }) => callback.name))].map((name) => [name]),
    ],
    ...(targets.length > 0 && { faults: [...new Set(targets)] }),
  };
}
