import { type Group, groupBy } from "../../base/grouping.ts";
import { type App, areComponentsKnown, hiddenComponentOf } from "../../model/app.ts";
import type { Finding, Fix, RelatedPlace } from "../../model/diagnostic.ts";
import { type Id, idKey, isPattern, plainString, showId, type UnknownValue } from "../../model/id.ts";
import { componentsIn } from "../../model/layout.ts";
import { isRendered } from "../../queries/screens.ts";
import { type Span, spanKey, textOf } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { unbuiltPlace } from "../unbuilt.ts";
import { listed } from "../wording.ts";
import { IdLookup } from "./id-lookup.ts";
import { IdSuggestions, type Suggestion } from "./id-suggestions.ts";
import {
  faultyUses,
  groupByCause,
  type IdUse,
  inApp,
  isCheckedOnLoad,
  isOptional,
  otherUses,
  pythonIdUses,
  scriptIdUses,
} from "./id-uses.ts";
import { withCauses } from "./missing-id-causes.ts";
import { unknownElements } from "./unknown-elements.ts";
import { unseenIds } from "./unseen-ids.ts";

export const unknownId: Rule = {
  name: "unknown-id",
  level: "error",
  summary: "A fixed id in a callback that no component has",
  toleratesBrokenCode: true,
  weakenedBy: (app) => hiddenComponentOf(app) ?? whollyUnknownId(app),
  *checkApp(app, project): Iterable<Finding> {
    const isKnown = areComponentsKnown(app);
    const lookup = new IdLookup(app);
    const fixed = [...pythonIdUses(app), ...(isKnown ? scriptIdUses(app) : [])].filter(
      (use) => isFixed(use) && !belongsToAnotherRule(app, use.id),
    );
    const isMissing = (use: IdUse): boolean => isKnown && lookup.isMissing(use);
    yield* unseenIds(
      app,
      project,
      fixed.filter((use) => !isMissing(use)),
    );
    if (isKnown) yield* unknownElements(app, project, new Set(fixed.map(({ id }) => idKey(id))));
    const missing = fixed.filter((use) => isMissing(use) && !lookup.mayServeAnotherApp(use, project));
    if (missing.length === 0) return;
    const suggestions = new IdSuggestions(app);
    const reports = groupByCause(missing, (use) => lookup.unplaced(use)?.span.file).map((uses) => {
      const unbuilt = unbuiltPlace(app, project, uses[0].id);
      return { uses, unbuilt, finding: report(app, uses, lookup, suggestions, unbuilt) };
    });
    for (const finding of withCauses(app, lookup, reports)) yield inApp(finding, app, project);
  },
};

/** A component with such an id may be the one that any callback means. */
function whollyUnknownId({ regions }: App): UnknownValue | undefined {
  for (const { id } of componentsIn(regions.filter(isRendered)))
    if (id?.kind === "unknown" && !id.unknown.unique) return id.unknown;
  return undefined;
}

function isFixed({ id, dependency }: IdUse): boolean {
  if (id.kind === "dict") return !isPattern(id) && (dependency?.partialPattern ?? false) === false;
  return id.kind === "text" || plainString(id) !== undefined;
}

/** `invalid-id`, `invalid-page` and `missing-bridge` name the cause of these. */
function belongsToAnotherRule(app: App, id: Id): boolean {
  const text = plainString(id);
  if (text === undefined) return false;
  if (/[.{]/.test(text) || (app.usePages !== false && text.startsWith("_pages_"))) return true;
  return app.relay.registries.some(({ store }) => plainString(store) === text);
}

function isRequired({ owner, dependency }: IdUse): boolean {
  return owner !== undefined && (dependency?.allowOptional ?? false) === false;
}

/** Dash takes dict ids for ones that may come later, and runs a callback only once it has an Output. */
function isNeverQueued(use: IdUse, lookup: IdLookup): boolean {
  return (
    use.id.kind === "dict" && lookup.hasNoOutput(use) && use.owner?.outputs.every(({ id }) => isPattern(id)) === true
  );
}

function report(
  app: App,
  uses: Group<IdUse>,
  lookup: IdLookup,
  suggestions: IdSuggestions,
  unbuilt: Span | undefined,
): Finding {
  const [first] = uses;
  const names = groupBy(uses, ({ id }) => idKey(id)).map(([{ id }]) => showId(id));
  const ids = `${names.length > 1 ? "ids" : "id"} ${listed(names)}`;
  const required = uses.find(isRequired);
  const common = {
    span: first.span,
    consequence: consequenceOf(app, required ?? first),
    names,
    faults: faultyUses(uses),
  };
  const built = lookup.unplaced(first);
  if (built)
    return {
      ...common,
      severity: "warning",
      message: `No layout holds the ${ids}`,
      help: "Put the component in the layout, or remove what uses it.",
      related: [{ span: built.idSpan ?? built.span, message: "built here, but never placed" }, ...otherUses(uses)],
    };
  if (unbuilt)
    return {
      ...common,
      severity: "warning",
      message: `No component with the ${ids} is ever built`,
      help: "Build the component, or register the callback only where it is built.",
      related: [{ span: unbuilt, message: "this code does not run" }, ...otherUses(uses)],
    };
  const near = suggestions.for(first.id);
  const meant = listed(
    near.map(({ id }) => showId(id)),
    "or",
  );
  const fix = names.length === 1 ? renaming(uses, near) : undefined;
  return {
    ...common,
    severity: uses.some((use) => isRequired(use) && !isOptional(use) && !isNeverQueued(use, lookup))
      ? "error"
      : "warning",
    message: `No component has the ${ids}`,
    help: near.length > 0 ? `Did you mean ${meant}?` : "Give a component this id, or remove what uses it.",
    related: [...near.slice(0, 1).map(placeOf), ...otherUses(uses)],
    ...(fix && { fix }),
  };
}

function placeOf({ id, component, difference }: Suggestion): RelatedPlace {
  const message = difference ? `this id ${difference}` : `this component has the id \`${showId(id)}\``;
  return { span: component.idSpan ?? component.span, message };
}

function consequenceOf(app: App, use: IdUse): string {
  const { via, owner } = use;
  if (via === "getApi") return "No grid is found, so the script fails or waits in vain.";
  if (via === "set_props" || via === "progress") return "The update reaches no component.";
  if (via === "cancel") return "Nothing can cancel the callback.";
  if (via === "running") return "Nothing shows that the callback is running.";
  if (!isRequired(use)) return "With `allow_optional`, the callback always gets `None` for it.";
  if (isCheckedOnLoad(app, use))
    return `Dash reports "ID not found in layout" in debug mode, and \`${owner?.name}\` never runs.`;
  return `\`${owner?.name}\` never runs: Dash skips it, or throws "A nonexistent object was used".`;
}

/** Only where every use spells the id out, so that the edit leaves none behind. */
function renaming(uses: Group<IdUse>, near: readonly Suggestion[]): Fix | undefined {
  const [from, to] = [plainString(uses[0].id), plainString(near[0]?.id)];
  if (near.length !== 1 || from === undefined || to === undefined || !/^[\w :/-]+$/.test(to)) return undefined;
  const spans = groupBy(uses, ({ span }) => spanKey(span)).map(([{ span }]) => span);
  if (!spans.every((span) => [`"${from}"`, `'${from}'`].includes(textOf(span)))) return undefined;
  const edits = spans.map((span) => ({ span: { ...span, start: span.start + 1, end: span.end - 1 }, text: to }));
  return { title: `Use \`${to}\``, safe: false, edits };
}
