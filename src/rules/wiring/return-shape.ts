import { groupBy } from "../../base/grouping.ts";
import { counted } from "../../base/plural.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Result } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import type { Handler } from "../../model/relay.ts";
import { judgeOptions } from "../../model/value-summary.ts";
import { spanKey } from "../../text/source.ts";
import { registeredCallbacks } from "../registration.ts";
import type { Rule } from "../rule.ts";
import { clientsideMismatches } from "./clientside-results.ts";
import { severityOf } from "./mismatch-level.ts";
import { isOpaque, type Judge, judgeShape, type ShapeMismatch, showSummary, isListOutput } from "./shape-mismatch.ts";
import { levelIn } from "./versions.ts";

export const returnShape: Rule = {
  name: "return-shape",
  level: "error",
  summary: "A `return` that does not fit the Outputs",
  toleratesBrokenCode: true,
  *checkApp(app): Iterable<Finding> {
    const callbacks = registeredCallbacks(app).filter(({ origin }) => origin === "user");
    const findings = [...callbacks, ...app.relay.handlers].flatMap((owner) => check(app, owner));
    for (const group of groupBy(findings, ({ span }) => spanKey(span)))
      yield group.find(({ severity }) => severity === "error") ?? group[0];
  },
};

function check(app: App, owner: Callback | Handler): Finding[] {
  if (owner.kind === "clientside") return clientsideMismatches(app, owner);
  const { results = [], mismatch, isAsync = false } = owner.body ?? {};
  if (mismatch || (isAsync && owner.kind === "handler")) return [];
  const yields = results.filter(({ kind }) => kind === "yield");
  const judge = owner.kind === "handler" ? judgeHandler(owner) : judgeCallback(app, owner);
  return (yields.length > 0 ? yields : results).flatMap((result) => {
    const shapeMismatch = judgeOptions(result.value, result.when, judge);
    return shapeMismatch
      ? { ...report(owner, result, shapeMismatch), severity: severityOf(app, owner, result, shapeMismatch) }
      : [];
  });
}

function judgeCallback(app: App, callback: Callback): Judge {
  const { outputs, outputShape, unreadArguments } = callback;
  if (outputs.length === 0 && (unreadArguments.length > 0 || outputShape.kind === "unknown")) return () => undefined;
  return (value, when) => {
    if (value.kind === "no-update") return judgeBareNoUpdate(app, callback);
    if (outputs.length > 0) return judgeShape(outputShape)(value, when);
    if (value.kind === "unknown" || (value.kind === "constant" && value.value === null)) return undefined;
    if (!app.environment.dash.atLeast("2.17").holds) return undefined;
    return { problem: `${showSummary(value)}, but has no Output`, help: "Return nothing, or add an Output." };
  };
}

/** One `no_update` serves any Outputs, except in these releases. */
function judgeBareNoUpdate(app: App, { outputs, outputShape: shape }: Callback): ShapeMismatch | undefined {
  const count = outputs.length;
  const inReleases = (since: string, until: string, problem: string, cure: string): ShapeMismatch | undefined => {
    const level = levelIn(app, { since, until });
    const help = `${cure}, or move to Dash ${until}, which accepts it.`;
    return level && { problem: `a bare \`no_update\` ${problem}`, help, partial: level !== "error" };
  };
  if (count === 0) return inReleases("2.17", "4.5.2", "but has no Output", "Return nothing");
  if (isListOutput(shape)) {
    const shapeMismatch = inReleases("2.18", "4.5.2", "for an ALL Output, which needs a list", "Raise `PreventUpdate`");
    return shapeMismatch && { ...shapeMismatch, skips: outputs[0] };
  }
  if (shape.kind === "leaf" || shape.kind === "unknown") return undefined;
  return inReleases("2.18", "2.18.1", `for ${counted(count, "Output")}`, "Raise `PreventUpdate`");
}

function judgeHandler({ returns, outputs }: Handler): Judge {
  return (value) => {
    if (returns === "anything" || isOpaque(value)) return undefined;
    const isTuple = returns === "tuple";
    if (isTuple ? value.kind === "no-update" : value.kind === "constant" && value.value === null) return undefined;
    const isSequence = value.kind === "tuple" || (value.kind === "list" && !isTuple);
    if (isSequence && (!value.exact || value.items.length === outputs.length)) return undefined;
    return isTuple
      ? {
          problem: `${showSummary(value)}, but its ${counted(outputs.length, "Output")} need a tuple of as many values`,
          help: "Return a tuple with one value for each Output: dash-relay takes no list here.",
        }
      : {
          problem: `${showSummary(value)} for ${counted(outputs.length, "store")}`,
          help: "Return one state for each store, or change the states in place and return nothing.",
        };
  };
}

function report(owner: Callback | Handler, { span, kind }: Result, { problem, help }: ShapeMismatch): Finding {
  const fallsOff = kind === "falls-off-end";
  const verb = kind === "yield" ? "yields" : "returns";
  return {
    span,
    message: `\`${owner.name}\` ${fallsOff ? "can reach its end, and then " : ""}${verb} ${problem}`,
    consequence:
      owner.kind === "handler"
        ? "dash-relay raises an exception, and nothing is updated."
        : "The request fails with `InvalidCallbackReturnValue`, and nothing is updated.",
    help: fallsOff && owner.kind !== "handler" ? "End it with a `return`, or with `raise PreventUpdate`." : help,
    names: [owner.name, problem],
    aliases: [[owner.name]],
    related: [{ span: owner.span, message: "the Outputs are declared here" }],
  };
}
