import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import { type Callback, dependenciesOf } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { isPattern } from "../../model/id.ts";
import { isSequence } from "../../model/value-summary.ts";
import { spanKey, textOf } from "../../text/source.ts";
import { raisedFault } from "../registration.ts";
import type { Rule } from "../rule.ts";
import { ROLE_NAMES } from "../wording.ts";
import { describeFault, HOMES } from "./signature-wording.ts";
import { levelIn } from "./versions.ts";
import { raises, rejected } from "./wording.ts";

export const invalidCallback: Rule = {
  name: "invalid-callback",
  level: "error",
  summary: "A wrong order or kind of arguments, a misspelt or misplaced keyword, or a missing `@`",
  toleratesBrokenCode: true,
  *checkApp(app, { index }): Iterable<Finding> {
    const own = app.callbacks.filter(({ origin, rewritten }) => origin === "user" && !rewritten);
    const findings = own.flatMap((callback) => [...check(app, index, callback)]);
    for (const [finding] of groupBy(findings, ({ span }) => spanKey(span))) yield finding;
  },
};

function* check(app: App, index: ProjectIndex, callback: Callback): Iterable<Finding> {
  const { name, faults } = callback;
  // Python stops at the first exception, and what follows from it is no second fault.
  const raised = raisedFault(callback);
  if (raised && callback.caught) return;
  for (const fault of raised ? [raised] : faults) {
    if (fault.kind === "key-type" || (fault.kind === "unknown-keyword" && mayBeForPlugin(fault, callback))) continue;
    if (fault.kind.endsWith("-keyword") && app.environment.dash.isNewerThanKnown) continue;
    // Dash 1 lets each kind of dependency be given in a way of its own.
    const severity =
      fault.kind === "state-without-inputs" || fault.kind === "beside-keyword"
        ? levelIn(app, { since: "2.0" })
        : "error";
    if (severity) yield { severity, ...describeFault(fault, callback), span: fault.span, names: [name, fault.kind] };
  }
  if (faults.length > 0) return;
  const blank = dependenciesOf(callback).find(({ property }) => property === "");
  if (blank) {
    yield {
      span: blank.propertySpan,
      message: `The property of this ${ROLE_NAMES[blank.role]} is empty`,
      consequence: rejected(app),
      help: "Name a property, such as `children` or `value`.",
      names: [name, "blank-property"],
    };
  }
  yield* checkInputs(app, callback);
  yield* checkBackground(callback);
  yield* checkRunning(app, callback);
  yield* checkInitialCall(app, callback);
  yield* checkGenerator(app, index, callback);
}

/** Arguments that another package made hint at a plugin, which may have keywords of its own. */
function mayBeForPlugin({ name }: { readonly name: string }, { unreadArguments }: Callback): boolean {
  return unreadArguments.length > 0 && !HOMES.has(name) && !name.startsWith("prevent_in");
}

function* checkInputs(
  app: App,
  { name, span, inputs, unreadArguments, preventInitialCall }: Callback,
): Iterable<Finding> {
  if (inputs.length > 0 || unreadArguments.length > 0) return;
  const isPrevented = preventInitialCall === true;
  const severity = isPrevented ? "error" : levelIn(app, { until: "4.2" });
  if (!severity) return;
  yield {
    span,
    message: isPrevented
      ? "The callback has no Input and no initial call, so nothing can start it"
      : "The callback has no Input",
    consequence: rejected(app),
    help: "Add an `Input`: a `State` starts nothing. From Dash 4.2 a callback may have none, and then runs on load.",
    names: [name, "no-inputs"],
    severity,
  };
}

function* checkBackground({ name, extras, keywords, caught }: Callback): Iterable<Finding> {
  const background = keywords.get("background")?.value;
  const wild = extras.find(({ keyword, dependency }) => keyword !== "running" && isPattern(dependency.id));
  if (!wild || caught || background?.kind !== "constant" || !background.value) return;
  yield {
    span: wild.dependency.idSpan,
    message: `\`${wild.keyword}=\` cannot take a wildcard id`,
    consequence: raises("WildcardInLongCallback"),
    help: "Use a fixed id.",
    names: [name, wild.keyword],
  };
}

function* checkRunning(app: App, { name, keywords, caught }: Callback): Iterable<Finding> {
  const running = keywords.get("running");
  if (!running || caught || !isSequence(running.value) || !running.value.exact) return;
  const { items } = running.value;
  // One entry may stand without a list around it.
  const entries = items[0]?.kind === "object" ? [running.value] : items;
  const isShort = entries.some((entry) => isSequence(entry) && entry.exact && entry.items.length < 3);
  const severity = keywords.has("background") ? "error" : levelIn(app, { since: "2.16" });
  if (!isShort || !severity) return;
  yield {
    span: running.span,
    message: "An entry of `running` has fewer than three items",
    consequence: raises("IndexError"),
    help: "Give the Output, its value while the callback runs, and its value afterwards.",
    names: [name, "running"],
    severity,
  };
}

function* checkInitialCall(app: App, { name, keywords }: Callback): Iterable<Finding> {
  const keyword = keywords.get("prevent_initial_call");
  const value = keyword?.value.kind === "constant" && keyword.value.value;
  if (!keyword || !/^(true|yes|1)$/i.test(String(value)) || value === true) return;
  const severity = levelIn(app, { since: "2.9" });
  if (!severity) return;
  const isSpelt = /^prevent_initial_call\s*=\s*["'1]/.test(textOf(keyword.span));
  const edits = [{ span: keyword.span, text: "prevent_initial_call=True" }];
  yield {
    span: keyword.span,
    message: `\`prevent_initial_call\` is \`${JSON.stringify(value)}\`, not \`True\``,
    consequence: "Dash tests it with `is True`, so the callback does run on load.",
    help: "Pass `True`.",
    names: [name, "prevent_initial_call"],
    severity,
    fix: isSpelt ? { title: "Pass `True`", safe: false, edits } : undefined,
  };
}

function* checkGenerator(
  app: App,
  index: ProjectIndex,
  { name, span, body, via, caught }: Callback,
): Iterable<Finding> {
  if (!body || body.isAsync || caught || !body.results.some(({ kind }) => kind === "yield")) return;
  // Another decorator, or a library, may use up the generator.
  if (via === "library" || app.className !== "Dash" || index.nodeAt(body.span, "function")?.decorators.length !== 1)
    return;
  yield {
    span: body.header,
    message: `The callback \`${name}\` yields, but is not async`,
    consequence: app.environment.dash.atLeast("4.5").holds
      ? raises("StreamCallbackError")
      : "Dash cannot send a generator, so each request fails.",
    help: "Return the result. From Dash 4.5, an `async def` may yield several.",
    names: [name, "generator"],
    related: [{ span, message: "it is registered here" }],
  };
}
