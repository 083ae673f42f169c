import type { App } from "../model/app.ts";
import { bridgeStoreId } from "../model/relay.ts";
import type { Call, Expression, Statement } from "../analyze/python/syntax/nodes.ts";
import { placeByLayout, placeInEntry, writeInstall } from "./app/install.ts";
import { type Store, storePlaces, writeStores } from "./app/stores.ts";
import type { TargetNeed } from "./body/trigger-edits.ts";
import { writeMark } from "./buttons/marks.ts";
import { Draft } from "./edit/draft.ts";
import type { Move } from "./move.ts";
import type { Code } from "./source/code.ts";

function united(needs: readonly TargetNeed[]): TargetNeed | undefined {
  if (needs.length === 0) return undefined;
  const keys = new Set(needs.flatMap((need) => [...need.keys]));
  return { keys, isWhole: needs.some((need) => need.isWhole), isOrdered: needs.some((need) => need.isOrdered) };
}

/** All the edits of some moves. The apps in `installedInEntry` have handlers that are declared after their layout's block. */
export function assemble(code: Code, moves: readonly Move[], installedInEntry: ReadonlySet<App>): Draft {
  const draft = new Draft();
  for (const move of new Map(moves.map((each) => [each.signature.call, each])).values()) draft.absorb(move.draft);

  const marked = new Set<Call>();
  for (const { marks, dialect, bridge } of moves) {
    for (const mark of marks) {
      const { call } = mark.site;
      const needs = moves.flatMap((move) => (move.marks.some(({ site }) => site.call === call) && move.target) || []);
      if (!marked.has(call)) writeMark(draft, code, dialect, bridge, mark, united(needs));
      marked.add(call);
    }
  }

  const stores = new Map<Expression, Map<string, Store>>();
  const installs = new Map<Statement, string>();
  for (const app of new Set(moves.map((move) => move.app))) {
    const own = moves.filter((move) => move.app === app);
    const byHand = own.filter(({ form, dialect }) => form === "bridge" || dialect.api === 1);
    for (const place of byHand.length > 0 ? storePlaces(code, app) : []) {
      const found = stores.get(place) ?? new Map<string, Store>();
      stores.set(place, found);
      for (const { dialect, bridge, form } of byHand)
        found.set(bridge, { id: bridgeStoreId(dialect.api, bridge), isForRegistry: form === "handler" });
    }
    if (app.relay.installs.length > 0) continue;
    const isLate = byHand.length < own.length;
    const place = (isLate && installedInEntry.has(app) && placeInEntry(code, app)) || placeByLayout(code, app, isLate);
    installs.set(place.after, place.app);
  }
  for (const [place, found] of stores) writeStores(draft, code, place, [...found.values()]);
  for (const [after, app] of installs) writeInstall(draft, code, { after, app });
  return draft;
}
