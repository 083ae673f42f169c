import { groupBy } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import type { TriggerTest } from "../../model/behaviour.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { matchIds } from "../../model/id-match.ts";
import { type Id, idKey, isKnown, isPattern, plainString, showId, stringId } from "../../model/id.ts";
import { spanContains, spanKey } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";

interface Use {
  readonly callback: Callback;
  readonly test: TriggerTest;
}

export const unknownTrigger: Rule = {
  name: "unknown-trigger",
  level: "warning",
  summary: "The trigger is compared with something that is no Input of the callback",
  toleratesBrokenCode: true,
  *checkApp(app): Iterable<Finding> {
    const uses = app.callbacks.flatMap((callback) =>
      (callback.body?.behaviour.triggerTests ?? []).map((test) => ({ callback, test })),
    );
    // A function that serves several callbacks tests for the Inputs of them all.
    for (const group of groupBy(uses, ({ test }) => spanKey(test.span))) {
      const missed = groupBy(group, ({ test }) => idKey(test.value)).filter((alike) => !alike.some(canHold));
      const [first] = missed[0] ?? [];
      if (first && isOwnTest(first))
        yield report(
          first,
          missed.map(([{ test }]) => test.value),
        );
    }
  },
};

/** A helper outside the callback may also serve callers that were not seen. */
function isOwnTest({ callback, test }: Use): boolean {
  return callback.body !== undefined && spanContains(callback.body.span, test.span);
}

function meansInitialCall({ value }: TriggerTest): boolean {
  return value.kind === "constant" && (value.value === null || value.value === "" || value.value === ".");
}

function canHold({ callback, test }: Use): boolean {
  const isOpen =
    callback.unreadArguments.length > 0 ||
    callback.rewritten ||
    callback.via === "library" ||
    callback.inputs.some((input) => input.breaksCycle);
  return (
    isOpen ||
    meansInitialCall(test) ||
    test.value.kind === "unknown" ||
    callback.inputs.some((input) => names(test, input))
  );
}

function names({ part, value, isSubstring }: TriggerTest, { id, property, partialPattern }: Dependency): boolean {
  if (part === "events") return false;
  const text = plainString(value);
  if (typeof part === "object") {
    const inner = id.kind === "dict" ? id.entries.get(part.key) : undefined;
    if (!inner) return id.kind === "dict" ? id.open || partialPattern !== false : !isKnown(id);
    return isSubstring || matchIds(inner, value) !== "no";
  }
  if (part === "property")
    return property === undefined || text === undefined || (isSubstring ? property.includes(text) : property === text);
  // The text of a dict id, and a key looked for in one, are not spelt out here.
  if (id.kind === "dict" && value.kind !== "dict")
    return isSubstring
      ? text === undefined || mayOccurIn(text, id, property)
      : text === undefined || text.startsWith("{");
  if (part === "id" && !isSubstring) return matchIds(id, value, partialPattern !== false) !== "no";
  const whole = plainString(id);
  if (whole === undefined || property === undefined) return true;
  const literal = part === "id" ? whole : `${whole}.${property}`;
  return isSubstring ? text === undefined || literal.includes(text) : matchIds(stringId(literal), value) !== "no";
}

function mayOccurIn(text: string, id: Id, property: string | undefined): boolean {
  return isPattern(id) || !isKnown(id) || /["{:,]/.test(text) || `${showId(id)}.${property ?? text}`.includes(text);
}

function spellingsOf({ part }: TriggerTest, inputs: readonly Dependency[]): string[] {
  return inputs.flatMap(({ id, property = "" }) => {
    if (typeof part !== "object")
      return part === "property" ? property : part === "id" ? showId(id) : `${showId(id)}.${property}`;
    const inner = id.kind === "dict" ? id.entries.get(part.key) : undefined;
    return inner ? showId(inner) : [];
  });
}

function report({ callback, test }: Use, values: readonly Id[]): Finding {
  const shown = values.map(showId);
  if (test.part === "events") {
    return {
      span: test.span,
      message: `\`ctx.triggered\` is a list of dicts, and neither equals nor holds ${listed(shown, "or")}`,
      consequence: "The comparison gives the same answer on every call, so one of its branches never runs.",
      help: "Compare `ctx.triggered_id`.",
      names: [callback.name, ...shown],
    };
  }
  const spellings = spellingsOf(test, callback.inputs);
  const state = callback.states.find(
    (dependency) => names(test, dependency) && isKnown(dependency.id) && !isPattern(dependency.id),
  );
  const near = nearMisses(shown[0] ?? "", spellings);
  const choices =
    spellings.length > 0
      ? `Compare with ${listed(spellings, "or")}, or remove the test.`
      : "Remove the test, or add the Input.";
  return {
    span: test.span,
    message: `${listed(shown)} ${shown.length > 1 ? "are" : "is"} no Input of \`${callback.name}\`, and cannot be its trigger`,
    consequence: "The comparison gives the same answer on every call, so one of its branches never runs.",
    help: state
      ? "A State triggers nothing. Make it an Input, or remove the test."
      : near.length > 0
        ? `Did you mean ${listed(near, "or")}?`
        : choices,
    names: [callback.name, ...shown],
    related: [
      state
        ? { span: state.span, message: "this is a State" }
        : { span: callback.span, message: "the callback's Inputs" },
    ],
  };
}
