import type { App } from "../../analyze/model/app.ts";
import { dependenciesOf } from "../../analyze/model/callback.ts";
import { type Id, idKey, showId } from "../../analyze/model/id.ts";
import type { Component } from "../../analyze/model/layout.ts";
import { ALWAYS } from "../../base/condition.ts";
import type { Finding } from "../../base/diagnostic.ts";
import { type Span, sameSpan, spanKey } from "../../base/source.ts";
import { groupBy } from "../layout/grouping.ts";
import { distinctPlaces } from "../relay/places.ts";
import type { Rule } from "../rule.ts";
import { type IdDefect, KEY_DEFECT, idDefect } from "./id-defects.ts";
import { CRASHES, raises, rejected } from "./wording.ts";

interface BadId {
  readonly id: Id;
  readonly span: Span;
  readonly defect: IdDefect;
  readonly consequence: string;
  /** The call that passed the id in. */
  readonly caller: Span | undefined;
}

export const invalidId: Rule = {
  name: "invalid-id",
  level: "error",
  summary: "An id that Dash rejects, or a wildcard in a component's own id",
  *checkApp(app): Iterable<Finding> {
    const byPlace = groupBy([...inComponents(app), ...inCallbacks(app)], ({ span }) => spanKey(span));
    // `None` in two places is two slips, but `"v1.5"` in two places is one badly chosen name.
    const causeOf = ({ id, span }: BadId): string =>
      id.kind === "invalid" || !isNamed(id) ? spanKey(span) : idKey(id);
    for (const [[first], ...others] of groupBy(byPlace, ([bad]) => causeOf(bad))) {
      const { id, span, defect, consequence, caller } = first;
      const related = [
        ...(caller ? [{ span: caller, message: "through this call" }] : []),
        ...others.map(([other]) => ({ span: other.span, message: "also used here" })),
      ];
      yield {
        span,
        message: `The id \`${showId(id) || '""'}\` ${defect.problem}`,
        consequence,
        help: defect.help,
        names: [showId(id)],
        related: distinctPlaces(related, span),
      };
    }
  },
};

function isNamed(id: Id): boolean {
  return id.kind !== "constant" || Boolean(id.value);
}

/** The model takes `id=None` for no id, but Dash rejects it. */
function writtenId({ id, props }: Component): Id | undefined {
  const given = props.get("id");
  if (given?.isSetLater) return undefined;
  return id ?? (given?.value.kind === "constant" && given.when === ALWAYS ? given.value : undefined);
}

/** A class of some other package that takes `id=` is only taken for a component, and may accept anything. */
function isSurelyComponent({ library }: Component): boolean {
  return /^dash[._]|_components$/.test(library);
}

function* inComponents(app: App): Iterable<BadId> {
  for (const component of app.regions.flatMap(({ components }) => components)) {
    const { idSpan, span, origin, callers } = component;
    const id = origin === "user" && !component.caught ? writtenId(component) : undefined;
    const defect = id && idDefect(id, "component");
    if (!id || !defect || !isSurelyComponent(component)) continue;
    const consequence = "Dash raises `TypeError` when the component is built.";
    yield { id, span: idSpan ?? span, defect, consequence, caller: callers[0] };
  }
}

function* inCallbacks(app: App): Iterable<BadId> {
  for (const callback of app.callbacks) {
    if (callback.rewritten || callback.origin === "library") continue;
    for (const { id, idSpan } of dependenciesOf(callback)) {
      const key = callback.faults.find((fault) => fault.kind === "key-type" && sameSpan(fault.span, idSpan));
      const defect = key ? KEY_DEFECT : idDefect(id, "callback");
      if (!defect || (callback.caught && defect.stage === "import")) continue;
      const inBrowser = defect.stage === "crashes" ? CRASHES : rejected(app);
      const consequence = defect.exception ? raises(defect.exception) : inBrowser;
      yield { id, span: idSpan, defect, consequence, caller: callback.callers[0] };
    }
  }
}
