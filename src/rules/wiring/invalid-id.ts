import type { App } from "../../analyze/model/app.ts";
import { dependenciesOf } from "../../analyze/model/callback.ts";
import { type Id, idKey, showId } from "../../analyze/model/id.ts";
import type { Finding } from "../../base/diagnostic.ts";
import { type Span, spanKey } from "../../base/source.ts";
import { groupBy } from "../layout/grouping.ts";
import { distinctPlaces } from "../relay/places.ts";
import type { Rule } from "../rule.ts";
import { type IdDefect, idDefect } from "./id-defects.ts";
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

function* inComponents(app: App): Iterable<BadId> {
  for (const { components } of app.regions) {
    for (const { id, idSpan, span, origin, callers } of components) {
      const defect = id && origin === "user" ? idDefect(id, "component") : undefined;
      if (!id || !defect) continue;
      const consequence = "Dash raises `TypeError` when the component is built.";
      yield { id, span: idSpan ?? span, defect, consequence, caller: callers[0] };
    }
  }
}

function* inCallbacks(app: App): Iterable<BadId> {
  for (const callback of app.callbacks) {
    if (callback.rewritten || callback.origin === "library") continue;
    for (const { id, idSpan } of dependenciesOf(callback)) {
      const defect = idDefect(id, "callback");
      if (!defect || (callback.caught && defect.stage === "import")) continue;
      const inBrowser = defect.stage === "crashes" ? CRASHES : rejected(app);
      const consequence = defect.exception ? raises(defect.exception) : inBrowser;
      yield { id, span: idSpan, defect, consequence, caller: callback.callers[0] };
    }
  }
}
