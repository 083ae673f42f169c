import type { App } from "../../model/app.ts";
import { type Dependency, isClick } from "../../model/callback.ts";
import { type Id, showId } from "../../model/id.ts";
import { matchIds } from "../../model/id-match.ts";
import type { Component } from "../../model/layout.ts";
import { screensOf } from "../../queries/screens.ts";
import { lookAlike } from "../../queries/writes.ts";
import type { Span } from "../../text/source.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { canBeClicked } from "./kinds.ts";
import { unseenComponents } from "./unseen.ts";
import { errorHandlersOf } from "../app/error-handlers.ts";
import { checkScripts } from "./scripts.ts";

/** A component written as the dict that Dash sends. */
const RAW_COMPONENT = /["']namespace["']\s*:/;
/** An assignment into the id of a component that is built already, as an object or as such a dict. */
const ID_CHANGE =
  /(?:\.id|\[["']props["']\]\[["']id["']\])\[["'](\w+)["']\]\s*\+?=(?!=)|\[["']props["']\]\[["']id["']\]\s*=(?!=)/g;

function idChange({ files }: App, id: Id): Span | undefined {
  for (const file of id.kind === "dict" ? files : [])
    for (const { 0: text, 1: key, index } of file.text.matchAll(ID_CHANGE))
      if (key === undefined || (id.kind === "dict" && id.entries.has(key)))
        return { file, start: index, end: index + text.length };
  return undefined;
}

/** The id with the pattern's wildcards in place of its own values, which then cannot leave a doubt. */
function withWildcards(id: Id, pattern: Id): Id {
  if (id.kind !== "dict" || pattern.kind !== "dict") return id;
  const wild = [...pattern.entries].filter(([key, { kind }]) => kind === "wildcard" && id.entries.has(key));
  return { ...id, entries: new Map([...id.entries, ...wild]) };
}

function isUnknown(id: Id | undefined): boolean {
  return id?.kind === "unknown";
}

/** The components that a dependency names. It throws unless it is proven that there are no others. */
export function findComponents(code: Code, app: App, input: Dependency): Component[] {
  const hits = app.componentsById.find(input.id).filter(({ item }) => item.region.source.kind !== "validation");
  const isSure = ({ item: { id }, match }: (typeof hits)[number]): boolean =>
    match === "yes" || (!!id && (lookAlike(id, input.id) || matchIds(input.id, withWildcards(id, input.id)) === "yes"));
  const components = hits.filter(isSure).map(({ item }) => item);
  const doubtful = hits
    .filter((hit) => !isSure(hit) && (!isClick(input) || canBeClicked(hit.item)))
    .map(({ item }) => item);
  const likely = doubtful.find(({ id }) => !isUnknown(id));
  if (likely?.id)
    throw new Skip(
      "unknown-component",
      likely.idSpan ?? likely.span,
      `\`${showId(likely.id)}\` may or may not match its Input`,
    );

  const hasRawComponents = app.files.some(({ text }) => RAW_COMPONENT.test(text));
  const isOpen =
    doubtful.length > 0 || app.hiddenComponents.length > 0 || app.hiddenWiring.length > 0 || hasRawComponents;
  // An error handler may build components too.
  return isOpen || errorHandlersOf(code, app, app.callbacks).length > 0
    ? [...components, ...unseenComponents(code, app, input, components)]
    : components;
}

/** All that can trigger a click Input. It throws where that is not proven, or where code can trigger it too. */
export function findButtons(code: Code, app: App, input: Dependency): Component[] {
  const components = findComponents(code, app, input);
  if (components.length === 0)
    throw new Skip("unknown-component", input.span, `no component that matches \`${showId(input.id)}\` was found`);
  checkScripts(code, app, input, components);
  const change = idChange(app, input.id);
  if (change)
    throw new Skip(
      "unknown-component",
      change,
      "this may change a button's id, while its event would keep the old one",
    );
  const [write] = screensOf(app).slots.writes.to(input.id, input.property ?? "");
  const script = app.scripts.idUses.find(
    (use) =>
      use.via === "set_props" &&
      matchIds(use.id, input.id) !== "no" &&
      use.properties.some(({ name }) => name === input.property),
  );
  const setter = write?.output.span ?? script?.span;
  if (setter)
    throw new Skip(
      "clicks-written",
      setter,
      `\`${input.property}\` of its buttons is also set by code, which is no click`,
    );
  return components;
}
