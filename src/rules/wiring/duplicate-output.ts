import { type Group, groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { idKey, isKnown, unknownsIn } from "../../model/id.ts";
import { sameSpan, spanKey } from "../../text/source.ts";
import { distinctPlaces } from "../places.ts";
import { underPreconditions } from "../preconditions.ts";
import { registeredCallbacks } from "../registration.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";
import { type Claim, type Clash, clashIdentity, findClashes, whenBoth } from "./clashes.ts";
import { distinctCallers, registeredAt, rejected, showTarget } from "./wording.ts";

interface Write extends Claim {
  readonly output: Dependency;
}

export const duplicateOutput: Rule = {
  name: "duplicate-output",
  level: "error",
  summary: "Two writers of a property, or overlapping patterns, without `allow_duplicate`",
  toleratesBrokenCode: true,
  *checkApp(app, { index }): Iterable<Finding> {
    const writes = plainWrites(app);
    const clashes = findClashes(app, index, writes).map(userLast);
    for (const group of groupBy(clashes, causeOf))
      yield underPreconditions(app, whenBoth(group[0]), report(app, group));
    const reported = new Set(clashes.flatMap(({ first, second }) => [first.callback, second.callback]));
    const repeated = writes.filter((write) => !reported.has(write.callback) && repeatsInLoop(write));
    for (const [write] of groupBy(repeated, ({ callback }) => spanKey(callback.span))) yield reportLoop(app, write);
  },
};

function plainWrites(app: App): Write[] {
  return registeredCallbacks(app).flatMap((callback) =>
    callback.outputs.flatMap((output) =>
      output.allowDuplicate === false && output.property
        ? { callback, output, table: output.property, id: output.id }
        : [],
    ),
  );
}

/** The user can only change their own callback, so the finding goes there. */
function userLast(clash: Clash<Write>): Clash<Write> {
  const { first, second } = clash;
  const swap = first.callback.origin === "user" && second.callback.origin === "library";
  return swap ? { ...clash, first: second, second: first } : clash;
}

/** Two callbacks that share several Outputs are one fault, and so are the passes of a loop. */
function causeOf({ first, second }: Clash<Write>): string {
  const within = first.callback === second.callback ? spanKey(second.output.span) : "";
  return `${spanKey(first.callback.span)} ${spanKey(second.callback.span)} ${within}`;
}

/** Its Inputs change from pass to pass, and its Output does not. */
function repeatsInLoop({ callback: { repeats, origin, inputs }, id }: Write): boolean {
  const varies = inputs.some((input) => unknownsIn(input.id).some((unknown) => unknown.varies));
  return repeats && origin === "user" && isKnown(id) && varies;
}

function writerName({ name, clientside }: Callback): string {
  if (clientside && clientside.kind !== "function") return "a clientside callback";
  return name === "<lambda>" ? "another callback" : `\`${name}\``;
}

function messageOf(group: Group<Clash<Write>>): string {
  const [{ first, second }] = group;
  const targets = new Set(group.map((clash) => showTarget(clash.second.output)));
  if (idKey(first.id) !== idKey(second.id)) {
    const owner = first.callback === second.callback ? "the same callback" : writerName(first.callback);
    return `The Output \`${showTarget(second.output)}\` overlaps \`${showTarget(first.output)}\` of ${owner}`;
  }
  if (first.callback === second.callback) return `The callback lists ${listed(targets)} twice among its Outputs`;
  if (sameSpan(first.callback.span, second.callback.span))
    return `The callback for ${listed(targets)} is registered more than once`;
  return `${listed(targets)} ${targets.size === 1 ? "is" : "are"} already written by ${writerName(first.callback)}`;
}

function helpOf(app: App, { first, second }: Clash<Write>): string {
  if (first.callback === second.callback) return "Keep one of the two Outputs.";
  if (sameSpan(first.callback.span, second.callback.span))
    return "Register it once, with all its Inputs, or give each registration an id of its own.";
  return app.environment.dash.atLeast("2.9").holds
    ? "Merge the callbacks, or give one `allow_duplicate=True` on the Output and `prevent_initial_call=True`."
    : "Merge the callbacks, and tell their triggers apart with `callback_context`. `allow_duplicate` needs Dash 2.9.";
}

/** The server sees the fault only when `dash.callback` and `app.callback` have the very same Outputs. */
function failsOnServer({ first: { callback: a }, second: { callback: b } }: Clash<Write>): boolean {
  const [left, right] = [a, b].map(({ outputs, outputShape }) =>
    [outputShape.kind === "leaf", ...outputs.map(showTarget)].join(),
  );
  return (a.via === "global") !== (b.via === "global") && left === right;
}

function report(app: App, group: Group<Clash<Write>>): Finding {
  const [clash] = group;
  const { first, second } = clash;
  const related = [
    { span: first.output.span, message: first.callback.origin === "user" ? "the other writer" : "a library writes it" },
    ...registeredAt(first.callback, first.output),
    ...registeredAt(second.callback, second.output),
    ...distinctCallers(first.callback, second.callback),
    ...group.map(({ second: { output } }) => ({ span: output.span, message: "also written twice" })),
  ];
  return {
    span: second.output.span,
    message: messageOf(group),
    consequence: failsOnServer(clash) ? "Dash raises `DuplicateCallback` on the first request." : rejected(app),
    help: helpOf(app, clash),
    names: [showTarget(second.output), second.callback.name],
    ...clashIdentity(group),
    severity: clash.certain ? "error" : "warning",
    related: distinctPlaces(related, second.output.span),
  };
}

function reportLoop(app: App, { callback, output }: Write): Finding {
  return {
    span: output.span,
    message: `Each pass of the loop registers a callback for \`${showTarget(output)}\``,
    consequence: `A second pass repeats the Output. ${rejected(app)}`,
    help: "Register one callback with all the Inputs, or build the id from the loop's variable.",
    names: [showTarget(output), callback.name],
    severity: "warning",
    related: registeredAt(callback, output),
  };
}
