import { type Group, groupBy } from "../../base/grouping.ts";
import { areComponentsKnown, hiddenComponentOf } from "../../model/app.ts";
import { dependenciesOf, type Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { idKey, isPattern, showId } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";
import { IdLookup } from "./id-lookup.ts";
import { IdSuggestions, type Suggestion } from "./id-suggestions.ts";
import { faultyUses, groupByCause, type IdUse, inApp, otherUses, pythonIdUses } from "./id-uses.ts";
import { unseenIds } from "./unseen-ids.ts";

export const unmatchedPattern: Rule = {
  name: "unmatched-pattern",
  level: "warning",
  summary: "A wildcard id that no component can match",
  weakenedBy: hiddenComponentOf,
  *checkApp(app, project): Iterable<Finding> {
    const isKnown = areComponentsKnown(app);
    const lookup = new IdLookup(app);
    const patterns = [...pythonIdUses(app)].filter(usesPattern);
    const isMissing = (use: IdUse): boolean => isKnown && lookup.isMissing(use);
    yield* unseenIds(
      app,
      project,
      patterns.filter((use) => !isMissing(use)),
    );
    const unmatched = patterns.filter((use) => isMissing(use) && !lookup.mayServeAnotherApp(use, project));
    if (unmatched.length === 0) return;
    const suggestions = new IdSuggestions(app);
    const missing = new Set(unmatched.map(({ dependency }) => dependency));
    for (const uses of groupByCause(unmatched)) {
      const [near] = suggestions.for(uses[0].id);
      const finding = inApp(report(uses, lookup.unplaced(uses[0]), near), app, project);
      yield !near && uses.every((use) => isDormant(use, missing)) ? { ...finding, severity: "hint" } : finding;
    }
  },
};

function usesPattern({ id, dependency }: IdUse): boolean {
  return isPattern(id) || (id.kind === "dict" && dependency?.partialPattern === true);
}

/** A callback that matches nothing at all belongs to a reusable component that this app does not show. */
function isDormant({ owner }: IdUse, missing: ReadonlySet<Dependency | undefined>): boolean {
  return owner !== undefined && owner.kind !== "handler" && dependenciesOf(owner).every((each) => missing.has(each));
}

function report(uses: Group<IdUse>, unplaced: Component | undefined, near: Suggestion | undefined): Finding {
  const [{ span, via }] = uses;
  const names = groupBy(uses, (use) => idKey(use.id)).map(([use]) => showId(use.id));
  const component = near?.component ?? unplaced;
  const remark = near ? `this id ${near.difference}` : "this would match, but is never placed in a layout";
  return {
    span,
    message: `No component matches the ${names.length > 1 ? "patterns" : "pattern"} ${listed(names)}`,
    consequence:
      via === "Output"
        ? "Nothing is ever updated through it, and Dash says nothing."
        : "The callback never gets a value from it, and Dash says nothing on load.",
    help: near
      ? `Did you mean to match \`${showId(near.id)}\`? A pattern matches only ids with exactly its keys.`
      : "Render a component whose id has exactly these keys, or remove the pattern.",
    names,
    faults: faultyUses(uses),
    related: [
      ...(component ? [{ span: component.idSpan ?? component.span, message: remark }] : []),
      ...otherUses(uses),
    ],
  };
}
