import { ALWAYS, and, anyOf, barringExceptions, implies } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import type { Callback } from "../../model/callback.ts";
import type { Finding, Severity } from "../../model/diagnostic.ts";
import { holdsKind } from "../../model/value-summary.ts";
import { sameSpan, spanKey } from "../../text/source.ts";
import { distinctPlaces } from "../places.ts";
import { inOneApp, registeredCallbacks } from "../registration.ts";
import type { Rule } from "../rule.ts";
import { findCycles, type Hop } from "./cycles/search.ts";
import { feedsItself, portsOf, type Step } from "./cycles/steps.ts";
import { levelIn } from "./versions.ts";
import { rejected, showTarget } from "./wording.ts";

const MAX_SHOWN_HOPS = 8;

export const circularDependency: Rule = {
  name: "circular-dependency",
  level: "error",
  summary: "Callbacks that start each other in a cycle",
  toleratesBrokenCode: true,
  *checkApp(app, { index }): Iterable<Finding> {
    const steps = registeredCallbacks(app).map(stepOf);
    const all = steps.map(withTimestamps);
    const tiers: [Severity, Step[]][] = [
      ["error", steps.map(checkedByDash)],
      ["warning", all.filter(({ callback }) => alwaysWrites(callback))],
      ["hint", all],
    ];
    const reported = new Set<string>();
    for (const [level, tier] of tiers) {
      for (const { hops, tangle } of findCycles(tier)) {
        const anchor = hops.find(({ callback }) => callback.origin === "user");
        const places = tangle.map(({ span }) => spanKey(span));
        if (!anchor || places.some((place) => reported.has(place))) continue;
        if (!hops.every(({ callback }) => inOneApp(app, index, anchor.callback, callback))) continue;
        for (const place of places) reported.add(place);
        // Which of a tangle's cycles is shown depends on the order of its callbacks.
        const aliases = tangle.flatMap(({ outputs }) => outputs.map((output) => [showTarget(output)]));
        yield { ...report(hops, anchor, level), aliases };
      }
    }
    yield* selfCycles(app, steps);
  },
};

function stepOf(callback: Callback): Step {
  // An Output that a library merges with others reaches the property by a way of its own.
  const outputs = callback.outputs.filter(({ allowDuplicate }) => allowDuplicate !== "unknown");
  return { callback, inputs: portsOf(callback.inputs), outputs: portsOf(outputs) };
}

/** Dash adds a hash to the property of an `allow_duplicate` Output, so its check sees no edge there. */
function checkedByDash(step: Step): Step {
  return { ...step, outputs: step.outputs.filter(({ dependency }) => dependency.allowDuplicate === false) };
}

function withTimestamps(step: Step): Step {
  const stamps = step.outputs
    .filter(({ property }) => property === "data")
    .map((port) => ({ ...port, property: "modified_timestamp" }));
  return { ...step, outputs: [...step.outputs, ...stamps] };
}

/** It has no guard that could end a cycle on purpose: no `no_update`, and no `PreventUpdate`. */
function alwaysWrites({ body, when }: Callback): boolean {
  if (!body || body.results.some(({ value }) => holdsKind(value, "no-update"))) return false;
  return implies(barringExceptions(when), barringExceptions(anyOf(body.results.map((result) => result.when))));
}

function needsCoincidence(hops: readonly Hop[]): boolean {
  const all = hops.reduce((when, { callback }) => and(when, callback.when), ALWAYS);
  const usual = barringExceptions(all);
  return !hops.some(({ callback }) => callback.when === all || barringExceptions(callback.when) === usual);
}

function showHop({ output, property }: Hop): string {
  return showTarget({ id: output.id, property });
}

function report(hops: readonly Hop[], anchor: Hop, level: Severity): Finding {
  const names = hops.map(showHop);
  const shown = names.slice(0, MAX_SHOWN_HOPS).map((name) => `\`${name}\``);
  if (names.length > MAX_SHOWN_HOPS)
    shown.splice(-1, 1, `${names.length - MAX_SHOWN_HOPS} more`, `\`${names.at(-1) ?? ""}\``);
  const related = hops.slice(0, MAX_SHOWN_HOPS).map((hop, index) => ({
    span: hop.callback.span,
    message: `\`${hop.callback.name}\` reads \`${names.at(index - 1) ?? ""}\` and writes \`${showHop(hop)}\``,
  }));
  const escape = hops.some(({ output }) => output.allowDuplicate !== false)
    ? "`allow_duplicate`"
    : "`modified_timestamp`";
  return {
    span: anchor.callback.span,
    message: `The callbacks form a cycle: ${[shown.at(-1), ...shown].join(" -> ")}`,
    consequence:
      level === "error"
        ? 'Dash reports "Circular Dependencies", and cannot put these callbacks in order.'
        : `Dash's check does not see a cycle through ${escape}. A change goes round it and overwrites its own source.`,
    help: hops.every(({ callback }) => sameSpan(callback.span, anchor.callback.span))
      ? "Make one Input a State, or let a single registration have all these Inputs and Outputs."
      : "Merge the callbacks: one callback may have a property as both Input and Output. Or make one Input a State.",
    names: names.toSorted(),
    severity: level === "error" && needsCoincidence(hops) ? "warning" : level,
    related: distinctPlaces(related, anchor.callback.span),
  };
}

function* selfCycles(app: App, steps: readonly Step[]): Iterable<Finding> {
  const severity = levelIn(app, { until: "1.19" });
  for (const step of severity ? steps : []) {
    const output = step.outputs.find((port) => feedsItself(step, port))?.dependency;
    if (!output) continue;
    yield {
      span: output.span,
      message: `\`${showTarget(output)}\` is both Input and Output of the callback`,
      consequence: rejected(app),
      help: "Make the Input a State, or move to Dash 1.19, which allows this.",
      names: [showTarget(output)],
      severity,
    };
  }
}
