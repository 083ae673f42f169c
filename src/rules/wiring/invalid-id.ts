import type { App } from "../../model/app.ts";
import { dependenciesOf } from "../../model/callback.ts";
import { type Id, idKey, showId } from "../../model/id.ts";
import { type Component, componentsIn } from "../../model/layout.ts";
import { ALWAYS, type Condition, implies } from "../../conditions/condition.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { groupBy } from "../../base/grouping.ts";
import { sameSpan, type Span, spanKey } from "../../text/source.ts";
import { distinctPlaces } from "../places.ts";
import type { Rule } from "../rule.ts";
import { type IdDefect, idDefect, type IdPlace, KEY_DEFECT } from "./id-defects.ts";
import { CRASHES, raises, rejected } from "./wording.ts";

interface WrittenId {
  readonly id: Id;
  readonly span: Span;
  readonly when: Condition;
  readonly place: IdPlace;
  readonly defect: IdDefect | undefined;
  /** The call that passed the id in. */
  readonly caller: Span | undefined;
}

type BadId = WrittenId & { readonly defect: IdDefect };

export const invalidId: Rule = {
  name: "invalid-id",
  level: "error",
  summary: "An id that Dash rejects, or a wildcard in a component's own id",
  toleratesBrokenCode: true,
  *checkApp(app): Iterable<Finding> {
    const written = [...inComponents(app), ...inCallbacks(app)];
    if (!written.some(({ defect }) => defect)) return;
    const bad = groupBy(written, ({ span }) => spanKey(span)).flatMap((options) => badId(options) ?? []);
    // `None` in two places is two typos, but `"v1.5"` in two places is one badly chosen name.
    const causeOf = ({ id, span }: BadId): string =>
      id.kind === "invalid" || !isNamed(id) ? spanKey(span) : idKey(id);
    for (const [first, ...others] of groupBy(bad, causeOf)) {
      const { id, span, defect, caller } = first;
      const related = [
        ...(caller ? [{ span: caller, message: "through this call" }] : []),
        ...others.map((other) => ({ span: other.span, message: "also used here" })),
      ];
      yield {
        span,
        message: `The id \`${showId(id) || '""'}\` ${defect.problem}`,
        consequence: consequenceOf(app, first),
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
function writtenId(component: Component): Id | undefined {
  const { id } = component;
  const given = component.props.get("id");
  if (given?.isSetLater) return undefined;
  return id ?? (given?.value.kind === "constant" && given.when === ALWAYS ? given.value : undefined);
}

/** A class of some other package that takes `id=` is only taken for a component, and may accept anything. */
function isSurelyComponent({ library }: Component): boolean {
  return /^dash[._]|_components$/.test(library);
}

function* inComponents(app: App): Iterable<WrittenId> {
  for (const component of componentsIn(app.regions)) {
    const { idSpan, span, origin, callers, when } = component;
    const id = origin === "user" && !component.caught ? writtenId(component) : undefined;
    if (!id || !isSurelyComponent(component)) continue;
    yield { id, span: idSpan ?? span, when, place: "component", defect: idDefect(id, "component"), caller: callers[0] };
  }
}

function* inCallbacks(app: App): Iterable<WrittenId> {
  for (const callback of app.callbacks) {
    const { rewritten, origin, faults, caught, when, callers } = callback;
    if (rewritten || origin === "library") continue;
    for (const { id, idSpan, repeats } of dependenciesOf(callback)) {
      const hasBadKey = faults.some(({ kind, span }) => kind === "key-type" && sameSpan(span, idSpan));
      const defect = hasBadKey ? KEY_DEFECT : idDefect(id, "callback");
      if ((caught && defect?.stage === "import") || (repeats && defect?.isOfType)) continue;
      yield { id, span: idSpan, when, place: "callback", defect, caller: callers[0] };
    }
  }
}

/**
 * The first bad id that one expression gives. A wrong type does not count where the expression also gives a good id
 * without that condition: the condition then tends to be a guess at the type or the keys of unknown data.
 */
function badId(options: readonly WrittenId[]): BadId | undefined {
  const isBad = (option: WrittenId): option is BadId => option.defect !== undefined;
  const bad = options.find(isBad);
  const hasAlternative =
    bad?.defect.isOfType && options.some(({ defect, when }) => !defect && !implies(when, bad.when));
  return hasAlternative ? undefined : bad;
}

function consequenceOf(app: App, { place, defect }: BadId): string {
  if (place === "component") return "Dash raises `TypeError` when the component is built.";
  if (defect.exception) return raises(defect.exception);
  return defect.stage === "crashes" ? CRASHES : rejected(app);
}
