import type { Project } from "../../analyze/project.ts";
import { textsOf } from "../../analyze/python/index/module-index.ts";
import { groupBy, type Group } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { type Id, isKnown, plainString, idKey, showId } from "../../model/id.ts";
import { componentsIn } from "../../model/layout.ts";
import { type ElementReference, elementReferencesIn } from "../../queries/element-references.ts";
import { spanKey, type SourceFile } from "../../text/source.ts";
import { distinctPlaces } from "../places.ts";
import { unbuiltPlace } from "../unbuilt.ts";
import { listed } from "../wording.ts";
import { IdSuggestions } from "./id-suggestions.ts";

const CONSEQUENCES: Readonly<Record<ElementReference["via"], string>> = {
  target: "It is attached to nothing, and so does nothing.",
  label: "The label belongs to no control: a click on it does nothing, and a screen reader does not announce it.",
  getElementById: "`getElementById` gives `null`.",
};

/** Dash's own elements. */
const OF_DASH = /^(_dash|_pages_|react-entry-point$)/;

/** The ids that labels, tooltips and scripts name, and that no element has. `wired` are those that callbacks use. */
export function* unknownElements(app: App, project: Project, wired: ReadonlySet<string>): Iterable<Finding> {
  const isPlaced = (id: Id): boolean =>
    app.componentsById.find(id).some(({ item }) => item.region.source.kind !== "unplaced");
  const missing = [...elementReferencesIn(app)].filter(
    ({ id }) =>
      isKnown(id) && (id.kind === "dict" || Boolean(plainString(id))) && !wired.has(idKey(id)) && !isPlaced(id),
  );
  const suggestions = missing.length > 0 ? new IdSuggestions(app) : undefined;
  for (const references of groupBy(missing, ({ id }) => idKey(id))) {
    const [{ id, via, span }, ...others] = references;
    if (mayBeOutsideComponents(app, project, references)) continue;
    const near = suggestions?.for(id).map((suggestion) => showId(suggestion.id)) ?? [];
    yield {
      span,
      severity: "warning",
      message: `No component has the id \`${showId(id)}\``,
      consequence: CONSEQUENCES[via],
      help:
        near.length > 0 ? `Did you mean ${listed(near, "or")}?` : "Give a component this id, or remove what uses it.",
      names: [showId(id)],
      cause: spanKey(span),
      related: distinctPlaces(
        others.map((other) => ({ span: other.span, message: "also used here" })),
        span,
      ),
    };
  }
}

/** Raw HTML and scripts make elements too, and some components give ids to their parts. */
function mayBeOutsideComponents(app: App, project: Project, references: Group<ElementReference>): boolean {
  const { index } = project;
  const text = plainString(references[0].id);
  if (text === undefined) return false;
  if (OF_DASH.test(text) || text.startsWith("{") || unbuiltPlace(app, project, references[0].id)) return true;
  const lookups = references.filter(({ via }) => via === "getElementById").length;
  if (["'", '"', "`"].reduce((sum, quote) => sum + app.scripts.count(quote + text + quote), 0) > lookups) return true;
  const starts = Array.from(text.matchAll(/[-_:]/g), ({ index: at }) => text.slice(0, at + 1));
  const isJoined = (start: string): boolean =>
    [`"${start}"`, `'${start}'`, `\`${start}\${`].some((piece) => app.scripts.mentions(piece));
  if (starts.some(isJoined)) return true;
  const inMarkup = new RegExp(`\\b(\\w+_id|\\w+Id|id)=\\\\?["']?${text.replace(/\W/g, ".")}\\b`);
  const isInString = (file: SourceFile): boolean =>
    index.of(file).strings.some((literal) => textsOf(literal).some((part) => inMarkup.test(part)));
  if (app.files.some((file) => inMarkup.test(file.text) && isInString(file))) return true;
  return componentsIn(app.regions).some(
    ({ id, library }) => library !== "dash.html" && lookups > 0 && text.startsWith(`${plainString(id) ?? "\0"}-`),
  );
}
