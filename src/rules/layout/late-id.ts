import { type Group, groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { plainString, showId, type UnknownValue } from "../../model/id.ts";
import type { Component, Region } from "../../model/layout.ts";
import { screenName } from "../../queries/screens.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";
import { IdLookup } from "./id-lookup.ts";
import { faultyUses, type IdUse, isCheckedOnLoad, otherUses, pythonIdUses } from "./id-uses.ts";

interface LateUse extends IdUse {
  readonly component: Component;
}

export const lateId: Rule = {
  name: "late-id",
  level: "warning",
  summary: "An id that only a callback renders, while Dash checks ids on load",
  weakenedBy: (app) => (app.suppressCallbackExceptions === false ? hiddenInFirstLayout(app) : undefined),
  *checkApp(app): Iterable<Finding> {
    if (app.suppressCallbackExceptions !== false || hiddenInFirstLayout(app)) return;
    const lookup = new IdLookup(app);
    const checked = [...pythonIdUses(app)].filter((use) => plainString(use.id) && isCheckedOnLoad(app, use));
    const late = checked.flatMap((use) => {
      const placed = lookup.candidates(use).filter(({ region }) => region.source.kind !== "unplaced");
      if (placed.some(({ region }) => region.source.kind !== "output") || lookup.mayBeForSibling(use)) return [];
      const component = placed.find(({ id }) => plainString(id) === plainString(use.id));
      return component ? [{ ...use, component }] : [];
    });
    for (const uses of groupBy(late, ({ component }) => writerOf(component.region))) yield report(app, uses);
  },
};

/** A gap in what a callback returns cannot put an id into the first layout. */
function hiddenInFirstLayout(app: App): UnknownValue | undefined {
  const generated = app.regions.filter(({ source }) => source.kind === "output");
  const later = new Set(generated.flatMap(({ unreadParts }) => unreadParts.map(({ unknown }) => unknown)));
  return app.hiddenComponents.find((unknown) => !later.has(unknown));
}

function writerOf({ source }: Region): unknown {
  return source.kind === "output" ? source.writer.span : undefined;
}

function report(app: App, uses: Group<LateUse>): Finding {
  const [{ span, component }] = uses;
  const names = [...new Set(uses.map(({ id }) => showId(id)))];
  const subject = names.length > 1 ? `The ids ${listed(names)} are` : `The id ${listed(names)} is`;
  const hasValidation = app.regions.some(({ source }) => source.kind === "validation");
  return {
    span,
    message: `${subject} not in the first layout, only in ${screenName(component.region)}`,
    consequence: 'In debug mode, Dash reports "ID not found in layout" on every page load.',
    help: hasValidation
      ? "Add the component to `validation_layout`."
      : "Pass `suppress_callback_exceptions=True` to the app, or set a `validation_layout` that holds the component.",
    names,
    faults: faultyUses(uses),
    related: [{ span: component.idSpan ?? component.span, message: "rendered here" }, ...otherUses(uses)],
  };
}
