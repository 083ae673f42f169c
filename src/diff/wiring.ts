import { groupBy } from "../base/grouping.ts";
import type { App } from "../model/app.ts";
import { type Callback, dependenciesOf, type Dependency } from "../model/callback.ts";
import { type Id, keyBy } from "../model/id.ts";
import type { Handler } from "../model/relay.ts";
import { type Span, textOf } from "../text/source.ts";

/** A dependency, or the action of a handler, which has no property. */
export interface Wire {
  /** `output`, `input`, `state`, `action`, `set_props`, `running`, `progress` or `cancel`. */
  readonly role: string;
  readonly id: Id;
  readonly property: string | undefined;
  /** Equal in two revisions. */
  readonly key: string;
}

/** A callback or a handler, as far as revisions are compared. */
export interface Wiring {
  readonly name: string;
  readonly kind: "server" | "clientside" | "handler";
  readonly span: Span;
  readonly wires: readonly Wire[];
  /** Of the wires whose order is that of the arguments and results. */
  readonly order: readonly string[];
  /** What else decides when it runs. */
  readonly options: ReadonlyMap<string, string>;
}

/** All that a formatter may change: comments, spaces, quotes, round brackets and commas. */
const LAYOUT = /(?<=\s)#.*|[\s"'(),\\]/g;

/** Equal in two revisions. An unknown part counts as its source, of which a long label has only the start. */
export function comparableId(id: Id): string {
  return keyBy(id, ({ label, span }) => (span && label.endsWith("…") ? textOf(span) : label).replace(LAYOUT, ""));
}

function wire(role: string, { id, property }: Pick<Dependency, "id" | "property">): Wire {
  return { role, id, property, key: `${role} ${comparableId(id)}.${property ?? "?"}` };
}

function showFlag(flag: boolean | string): string {
  return typeof flag === "string" ? flag : flag ? "True" : "False";
}

function wiringOf(owner: Callback | Handler): Wiring {
  const isHandler = owner.kind === "handler";
  const listed = (isHandler ? [...owner.outputs, ...owner.states] : dependenciesOf(owner)).map((each) =>
    wire(each.role, each),
  );
  const others = [
    ...(isHandler
      ? [wire("action", { id: owner.actionId, property: undefined })]
      : owner.extras.map(({ keyword, dependency }) => wire(keyword, dependency))),
    ...(owner.body?.setProps ?? []).map((dependency) => wire("set_props", dependency)),
  ];
  const option = isHandler
    ? (["bridge", owner.bridge ?? "unknown"] as const)
    : (["prevent_initial_call", showFlag(owner.preventInitialCall)] as const);
  return {
    name: owner.name,
    kind: owner.kind,
    span: owner.span,
    wires: [...listed, ...groupBy(others, ({ key }) => key).map(([first]) => first)],
    order: listed.map(({ key }) => key),
    options: new Map([option]),
  };
}

/** Without the callbacks that libraries add. */
export function wiringIn({ callbacks, relay }: App): Wiring[] {
  return [...callbacks.filter(({ origin }) => origin === "user"), ...relay.handlers].map(wiringOf);
}

export function signatureOf({ kind, wires }: Wiring): string {
  return [kind, ...wires.map(({ key }) => key).sort()].join("\n");
}

export function isWritten({ role }: Wire): boolean {
  return !["input", "state", "action", "cancel"].includes(role);
}
