import type { App } from "../model/app.ts";
import type { Id } from "../model/id.ts";
import { type Span, spanKey } from "../text/source.ts";
import { countShared, mapSides, pairByKeys, pairBySimilarity, type Sides } from "./pairing.ts";
import { comparableId, signatureOf, type Wiring, wiringIn } from "./wiring.ts";

export interface DefinedId {
  readonly id: Id;
  readonly type: string;
  readonly span: Span;
}

/** What is compared of an app. */
export interface AppContents {
  readonly name: string;
  readonly callbacks: readonly Wiring[];
  /** By `comparableId`, each at its first place. */
  readonly ids: ReadonlyMap<string, DefinedId>;
}

const NOTHING: AppContents = { name: "", callbacks: [], ids: new Map() };

function idsIn(apps: readonly App[]): Map<string, DefinedId> {
  const ids = new Map<string, DefinedId>();
  for (const { source, components } of apps.flatMap(({ regions }) => regions)) {
    for (const { id, type, span, origin } of source.kind === "unplaced" ? [] : components)
      if (id && origin === "user" && !ids.has(comparableId(id))) ids.set(comparableId(id), { id, type, span });
  }
  return ids;
}

function contentsOf(apps: readonly App[]): AppContents[] {
  const started = apps.flatMap((app) =>
    app.entry ? { name: `${app.entry.path}:${app.name}`, callbacks: wiringIn(app), ids: idsIn([app]) } : [],
  );
  // Wiring that no entry reaches counts as one more app, but not where an app is known to have lost it.
  const lost = new Set(
    apps.flatMap(({ lostCallbacks }) => lostCallbacks.map(({ callback }) => spanKey(callback.span))),
  );
  const unreached = apps.filter(({ entry }) => !entry);
  const callbacks = unreached.flatMap(wiringIn).filter(({ span }) => !lost.has(spanKey(span)));
  return [...started, { name: "", callbacks, ids: idsIn(unreached) }];
}

/** Each app with its earlier self, also where its entry has moved. An app that is new or gone has an empty side. */
export function pairApps(apps: Sides<readonly App[]>): Sides<AppContents>[] {
  const contents = mapSides(apps, contentsOf);
  const parts = new Map(
    [...contents.before, ...contents.after].map((app) => [
      app,
      new Set([...app.ids.keys(), ...app.callbacks.map(signatureOf)]),
    ]),
  );
  const { pairs, added, removed } = pairBySimilarity(
    pairByKeys(contents, ({ name }) => name),
    (pair) => countShared(mapSides(pair, (app) => parts.get(app) ?? new Set())),
  );
  return [
    ...pairs,
    ...added.map((after) => ({ before: NOTHING, after })),
    ...removed.map((before) => ({ before, after: NOTHING })),
  ];
}
