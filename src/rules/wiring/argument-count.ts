import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { groupBy } from "../../base/grouping.ts";
import { counted } from "../../base/plural.ts";
import type { App } from "../../model/app.ts";
import type { ArgumentMismatch, Callback } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import type { Handler } from "../../model/relay.ts";
import { spanKey } from "../../text/source.ts";
import { registeredCallbacks } from "../registration.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";

export const argumentCount: Rule = {
  name: "argument-count",
  level: "error",
  summary: "A callback or handler whose parameters cannot take its arguments",
  toleratesBrokenCode: true,
  *checkApp(app, { index }): Iterable<Finding> {
    const callbacks = registeredCallbacks(app).filter(
      ({ origin, unreadArguments }) => origin === "user" && unreadArguments.length === 0,
    );
    const findings = [
      ...[...callbacks, ...app.relay.handlers].flatMap((owner) => checkPython(index, owner) ?? []),
      ...callbacks.flatMap((callback) => checkJavaScript(app, callback) ?? []),
    ];
    for (const [finding] of groupBy(findings, ({ span }) => spanKey(span))) yield finding;
  },
};

function sourcesOf(owner: Callback | Handler): string {
  if (owner.kind === "handler") {
    if (owner.api === 1) return "the state, the payload and the event";
    return owner.states.length === 0 ? "the event" : `the event and ${counted(owner.states.length, "State")}`;
  }
  const hasProgress = owner.keywords.has("background") && owner.extras.some(({ keyword }) => keyword === "progress");
  const states = owner.states.length > 0 ? ` and ${counted(owner.states.length, "State")}` : "";
  return `${hasProgress ? "`set_progress`, " : ""}${counted(owner.inputs.length, "Input")}${states}`;
}

function problemOf({ positionalGiven, positionalAccepted, missing, unexpectedKeywords }: ArgumentMismatch): string {
  if (unexpectedKeywords.length > 0) return `has no parameter ${listed(unexpectedKeywords, "or")}`;
  if (missing.length > 0) return `gets no value for ${listed(missing)}`;
  return `takes ${counted(positionalAccepted, "argument")}, but is given ${positionalGiven}`;
}

function helpOf(
  index: ProjectIndex,
  owner: Callback | Handler,
  { header, missing, unexpectedKeywords }: ArgumentMismatch,
): string {
  if (unexpectedKeywords.length > 0) return "Name the parameters like the keys of `inputs=` and `state=`.";
  const definition = index.pathTo(header).findLast((node) => node.kind === "function");
  if (missing.length > 0 && definition?.header.start === header.start && definition.parameters[0]?.name === "self")
    return "If this is a method, register it bound, as in `callback(...)(self.method)`: Dash passes no `self`.";
  if (
    missing.length > 0 &&
    owner.kind === "server" &&
    owner.keywords.has("progress") &&
    !owner.keywords.has("background")
  )
    return "`progress=` passes `set_progress` only with `background=True`.";
  return `Give it one parameter for each value, in order: ${sourcesOf(owner)}.`;
}

function checkPython(index: ProjectIndex, owner: Callback | Handler): Finding | undefined {
  const mismatch = owner.body?.mismatch;
  if (!mismatch) return undefined;
  return {
    span: mismatch.header,
    message: `\`${owner.name}\` ${problemOf(mismatch)}`,
    consequence: "Each call fails with `TypeError`.",
    help: helpOf(index, owner, mismatch),
    names: [owner.name],
    related: [{ span: owner.span, message: `this passes ${sourcesOf(owner)}` }],
  };
}

/** JavaScript drops surplus arguments, and leaving them out is common style. Only a parameter left empty does harm. */
function checkJavaScript(app: App, callback: Callback): Finding | undefined {
  const given = callback.argumentCount;
  if (callback.kind !== "clientside" || given === undefined) return undefined;
  const script = app.scripts.functionOf(callback);
  const empty = script?.parameters.slice(given).filter(({ used, hasDefault }) => used && !hasDefault) ?? [];
  if (!script || empty.length === 0) return undefined;
  const isInline = callback.clientside?.kind === "inline";
  const names = empty.map(({ name }) => name);
  return {
    span: isInline ? script.span : callback.span,
    message: `The JavaScript function gets no value for ${listed(names)}`,
    consequence: `${names.length === 1 ? "It is" : "They are"} \`undefined\` on every call.`,
    help: "Add the missing Input or State, or remove the parameter.",
    names: [callback.name, ...names],
    severity: "warning",
    related: [
      isInline
        ? { span: callback.span, message: `this passes ${sourcesOf(callback)}` }
        : { span: script.span, message: `the function is given ${sourcesOf(callback)}` },
    ],
  };
}
