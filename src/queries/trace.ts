import { groupBy } from "../base/grouping.ts";
import { suggestion, UsageError } from "../base/usage-error.ts";
import type { App } from "../model/app.ts";
import type { Dependency } from "../model/callback.ts";
import { matchIds } from "../model/id-match.ts";
import { type Id, idKey, plainString, showId } from "../model/id.ts";
import { type Component, componentsIn, type Page } from "../model/layout.ts";
import { spanKey } from "../text/source.ts";
import { type Cascade, cascadeOf } from "./firing/cascade.ts";
import type { Property } from "./firing/listeners.ts";
import { emitterAround } from "./firing/requests.ts";
import { isLink } from "./firing/user-events.ts";
import { pageName } from "./graph/pages.ts";
import { isPageNamed, listed } from "./graph/select.ts";
import { wiresOf } from "./graph/subjects.ts";
import { parseId, splitProperty } from "./typed-id.ts";
import type { Writer } from "./writes.ts";

export type TraceSubject =
  | ({ readonly kind: "change" } & Property)
  /** `id` and `property` are those of its bridge. */
  | ({ readonly kind: "action"; readonly action: string } & Property)
  | { readonly kind: "load"; readonly path: string };

/** Where something is defined and used, and what follows when it changes. */
export interface Trace extends Cascade {
  readonly app: App;
  readonly subject: TraceSubject;
  readonly defined: readonly Pick<Component, "type" | "span">[];
  readonly writers: readonly Writer[];
  readonly inputs: readonly Writer[];
  readonly states: readonly Writer[];
}

const UNUSED = { writers: [], inputs: [], states: [] };

function usesIn(app: App): (readonly [Writer, Dependency])[] {
  return [...app.callbacks, ...app.relay.handlers].flatMap((owner) =>
    wiresOf(owner).map((use) => [owner, use] as const),
  );
}

function shownComponents({ regions }: App): Component[] {
  return componentsIn(regions.filter(({ source }) => source.kind !== "validation"));
}

function idsIn(app: App): Id[] {
  return [...shownComponents(app).flatMap(({ id }) => id ?? []), ...usesIn(app).map(([, { id }]) => id)];
}

/** An id of which nothing is known would fit every name, and so counts for none. */
function canBe(id: Id, other: Id | undefined): boolean {
  return other !== undefined && other.kind !== "unknown" && matchIds(id, other) !== "no";
}

/** The id that is meant by one that is typed, with wildcards for the keys that it leaves out. */
function completed(app: App, typed: Id): Id | undefined {
  const all = idsIn(app);
  if (all.some((id) => canBe(typed, id))) return typed;
  const wider = all.find((id) => matchIds(typed, id, true) === "yes");
  if (typed.kind !== "dict" || wider?.kind !== "dict") return undefined;
  const any = { kind: "wildcard", wildcard: "ALL" } as const;
  return { ...typed, entries: new Map([...wider.entries.keys()].map((key) => [key, typed.entries.get(key) ?? any])) };
}

function distinctPlaces(components: readonly Component[]): Component[] {
  return groupBy(components, ({ span, type }) => type + spanKey(span)).map(([first]) => first);
}

function traceOfId(app: App, id: Id, property: string | undefined): Trace {
  const components = shownComponents(app).filter((each) => canBe(id, each.id));
  const uses = usesIn(app).filter(
    ([, use]) => canBe(id, use.id) && (property === undefined || use.property === property),
  );
  const users = (role: Dependency["role"]): Writer[] => [
    ...new Set(uses.flatMap(([owner, use]) => (use.role === role ? [owner] : []))),
  ];
  const scripted = app.scripts.idUses.flatMap(({ via, callback, id: other, properties }) => {
    const isSet = property === undefined || properties.some(({ name }) => name === property);
    return via === "set_props" && callback && canBe(id, other) && isSet ? [callback] : [];
  });
  // Without a property, the change is of the only one that anything listens to.
  const heard = new Set(uses.flatMap(([, use]) => (use.role === "input" ? [use.property] : [])));
  if (components.some((each) => isLink(each) || emitterAround(app, each))) heard.add("n_clicks");
  const changed = property ?? (heard.size === 1 ? [...heard][0] : heard.size === 0 ? "n_clicks" : undefined);
  return {
    app,
    subject: { kind: "change", id, property },
    defined: distinctPlaces(components),
    writers: [...new Set([...users("output"), ...scripted])],
    inputs: users("input"),
    states: users("state"),
    ...cascadeOf(app, { kind: "change", id, property: changed }),
  };
}

function tracesOfAction(app: App, action: string): Trace[] {
  const emitters = app.relay.emitters.filter((each) => each.action === action);
  const handlers = app.relay.handlers.filter((each) => each.action === action);
  const stores = [...emitters, ...handlers].flatMap(({ store }) => store ?? []);
  return groupBy(stores, idKey).map(([store]) => {
    const isOnBridge = (each: { readonly store: Id | undefined }): boolean =>
      !!each.store && idKey(each.store) === idKey(store);
    return {
      ...UNUSED,
      app,
      subject: { kind: "action", action, id: store, property: "data" },
      defined: distinctPlaces(emitters.filter(isOnBridge).map(({ component }) => component)),
      inputs: handlers.filter(isOnBridge),
      ...cascadeOf(app, { kind: "action", store, action }),
    };
  });
}

function tracesIn(app: App, name: string): Trace[] {
  const split = splitProperty(name);
  const whole = split && name.startsWith("{") ? undefined : completed(app, parseId(name));
  const id =
    (split && !idsIn(app).some((each) => plainString(each) === name) && completed(app, parseId(split.id))) || undefined;
  if (id) return [traceOfId(app, id, split?.property)];
  return whole ? [traceOfId(app, whole, undefined)] : tracesOfAction(app, name).slice(0, 1);
}

/** One for each app that has the id, `id.property` or action. It throws a `UsageError` when none does. */
export function traceName(apps: readonly App[], name: string): Trace[] {
  const traces = apps.flatMap((app) => tracesIn(app, name));
  if (traces.length > 0) return traces;
  const names = apps.flatMap((app) => [
    ...idsIn(app).map(showId),
    ...app.relay.handlers.flatMap(({ action }) => action ?? []),
  ]);
  const help = suggestion(
    splitProperty(name)?.id ?? name,
    [...new Set(names)],
    "`relay-lint graph --format json` lists the ids.",
  );
  throw new UsageError(`no id or action is named \`${name}\`. ${help}`);
}

function fitsTemplate({ pathTemplate }: Page, path: string): boolean {
  const [wanted = [], given = []] = [pathTemplate, path].map((each) => each?.split("/").filter(Boolean));
  return (
    pathTemplate !== undefined &&
    wanted.length === given.length &&
    wanted.every((part, index) => part.includes("<") || part === given[index])
  );
}

/** One for each app that has the page. An app without Pages has one layout for every path. */
export function tracePage(apps: readonly App[], path: string): Trace[] {
  const loadOf = (app: App, page?: Page): Trace => {
    const layouts = app.regions
      .filter(({ source }) => source.kind === "layout")
      .map(({ span }) => ({ type: "layout", span }));
    const defined = page ? [{ type: "page", span: page.span }] : layouts;
    return { ...UNUSED, app, subject: { kind: "load", path }, defined, ...cascadeOf(app, { kind: "load", page }) };
  };
  const started = apps.filter(({ entry }) => entry);
  const paged = started.flatMap((app) => {
    const page =
      app.pages.find((each) => isPageNamed(each, path)) ?? app.pages.find((each) => fitsTemplate(each, path));
    return page ? [loadOf(app, page)] : [];
  });
  const traces = paged.length > 0 ? paged : started.filter(({ pages }) => pages.length === 0).map((app) => loadOf(app));
  if (traces.length > 0) return traces;
  const names = [...new Set(apps.flatMap(({ pages }) => pages).map(pageName))].sort();
  const known = names.length > 0 ? `The pages are ${listed(names)}.` : "No Dash app was found.";
  throw new UsageError(`--page: there is no page \`${path}\`. ${suggestion(path, names, known)}`);
}
