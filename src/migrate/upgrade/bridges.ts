import type { App } from "../../model/app.ts";
import { type Callback, dependenciesOf, type Dependency } from "../../model/callback.ts";
import { plainString } from "../../model/id.ts";
import { componentsIn } from "../../model/layout.ts";
import { bridgeStoreId, DEFAULT_BRIDGES } from "../../model/relay.ts";
import type { Call, Expression, Sequence } from "../../analyze/python/syntax/nodes.ts";
import { addTo } from "../../base/grouping.ts";
import { sameSpan, type Span, textOf } from "../../text/source.ts";
import { builtAt } from "../app/components.ts";
import { itemsOf, removeItems } from "../edit/brackets.ts";
import { spellMember } from "../edit/spelling.ts";
import { Skip } from "../skip.ts";
import type { Upgrade } from "./context.ts";
import type { EventReaders } from "./events.ts";

function refuse(span: Span, message: string): never {
  throw new Skip("upgrade-bridge", span, message);
}

function bridgesOf({ relay }: App): Set<string | undefined> {
  return new Set([...relay.emitters, ...relay.registries].map(({ bridge }) => bridge));
}

/** The ordinary callbacks that name a bridge's store. */
export function listenersOf(app: App): { callback: Callback; dependency: Dependency }[] {
  const bridges = bridgesOf(app);
  const own = app.callbacks.filter(({ origin }) => origin === "user");
  return own.flatMap((callback) =>
    dependenciesOf(callback).flatMap((dependency) =>
      bridges.has(plainString(dependency.id) ?? "") ? [{ callback, dependency }] : [],
    ),
  );
}

function storeOf(upgrade: Upgrade, at: Expression, bridge: string): string {
  return upgrade.quote(
    at,
    bridgeStoreId(2, bridge === DEFAULT_BRIDGES[1] && !upgrade.namesDefaultBridge ? DEFAULT_BRIDGES[2] : bridge),
  );
}

function rewriteListener(
  upgrade: Upgrade,
  readers: EventReaders,
  callback: Callback,
  dependency: Dependency,
  conflicting: readonly Dependency[],
): void {
  const { code, draft } = upgrade;
  const call = code.nodeAt(dependency.span, "call");
  const owner = callback.body && code.nodeAt(callback.body.span, "function");
  const passed = [...callback.inputs, ...callback.states].sort((a, b) => a.span.start - b.span.start);
  const isFlat =
    passed.length === callback.argumentCount &&
    passed.every(
      ({ span }) =>
        span.file === callback.span.file && span.start > callback.span.start && span.end < callback.span.end,
    );
  const parameter =
    isFlat && !callback.keywords.has("inputs") ? owner?.parameters[passed.indexOf(dependency)] : undefined;
  if (!call || owner?.decorators.length !== 1 || parameter?.mode !== "normal" || dependency.property !== "data")
    return refuse(dependency.span, "this uses a bridge other than as a plain server callback's argument");
  if (/triggered|ctx\.(inputs|states|args)/.test(textOf(owner)))
    refuse(owner.header, "it looks at its trigger, and the id of its bridge has to change");
  if (conflicting.some((other) => plainString(other.id) !== plainString(dependency.id)))
    refuse(dependency.span, "it names another bridge on each run");
  if (!draft.covers(dependency.idSpan))
    draft.replace(dependency.idSpan, storeOf(upgrade, call, plainString(dependency.id) ?? ""));
  readers.rewrite(owner, parameter.name);
}

/** 2.x adds the store of each bridge that has a handler. Any other is written out. */
function rewriteStore(upgrade: Upgrade, call: Call, removed: Map<Sequence, Call[]>): void {
  const { code, draft, apps } = upgrade;
  const places = apps.flatMap((app) => builtAt(app, call).map((store) => ({ app, store })));
  const isAdded = places.map(({ app, store }) =>
    app.relay.handlers.some(({ bridge }) => bridge === plainString(store.id)),
  );
  const list = code.parentOf(call);
  const [name, second] = new Set(places.map(({ store }) => plainString(store.id)));
  if (isAdded.every(Boolean) && list?.kind === "list") addTo(removed, list, call);
  else if (isAdded.some(Boolean) || name === undefined || second !== undefined)
    refuse(call, "this store cannot be taken out or renamed");
  else
    draft.replace(
      call,
      `${spellMember(draft, code, call, "dash", "dcc")}.Store(id=${storeOf(upgrade, call, name)}, data=None)`,
    );
}

export function rewriteBridges(upgrade: Upgrade, readers: EventReaders): void {
  const { apps, calls, draft } = upgrade;
  const listeners = apps.flatMap(listenersOf);
  for (const { callback, dependency } of listeners) {
    const conflicting = listeners
      .map((other) => other.dependency)
      .filter(({ idSpan }) => sameSpan(idSpan, dependency.idSpan));
    upgrade.attempt(() => rewriteListener(upgrade, readers, callback, dependency, conflicting));
  }
  const removed = new Map<Sequence, Call[]>();
  for (const call of calls.bridge) upgrade.attempt(() => rewriteStore(upgrade, call, removed));
  for (const [list, stores] of removed) removeItems(draft, itemsOf(list), stores);
  for (const app of apps) {
    const bridges = bridgesOf(app);
    const byHand = componentsIn(app.regions).find(
      ({ id, span }) => bridges.has(plainString(id) ?? "") && !calls.bridge.some((call) => sameSpan(call, span)),
    );
    const scripted = app.scripts.idUses.find(({ id }) => bridges.has(plainString(id) ?? ""));
    const span = (byHand ?? scripted)?.span;
    if (span) upgrade.attempt(() => refuse(span, "a bridge's store is named by hand, and its id has to change"));
  }
}
