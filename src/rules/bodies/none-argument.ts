import type { Project } from "../../analyze/project.ts";
import type { App } from "../../model/app.ts";
import { type Dependency, isCount, takesList } from "../../model/callback.ts";
import type { Finding, Fix } from "../../model/diagnostic.ts";
import { screensOf } from "../../queries/screens.ts";
import { failedCalls, type FailedCall } from "../../queries/values/crashes.ts";
import { FIRST_CALL } from "../../queries/values/trials.ts";
import type { Rule } from "../rule.ts";
import { setKeyword } from "../wiring/keyword-edit.ts";
import { sourceName, failedCallFinding } from "./failed-call.ts";

export const noneArgument: Rule = {
  name: "none-argument",
  level: "error",
  summary: "A callback raises on an argument that is `None`",
  checkApp: (app, project) => failedCalls(app, project.scenarios, "none").map((call) => report(app, project, call)),
};

function report(app: App, project: Project, call: FailedCall): Finding {
  const { crash, occurrence } = call;
  const { source } = crash;
  const isFirst = occurrence.occasion === FIRST_CALL;
  const isUnset = !isFirst && !occurrence.chosen.has(source);
  const fix = typeof source === "object" && isCount(source.property) ? countFromZero(app, project, source) : undefined;
  const subject = source === "trigger" ? "`ctx.triggered_id`" : sourceName(call);
  const verb = typeof source === "object" && takesList(source) ? "holds" : "is";
  return {
    ...failedCallFinding(app, call),
    message: `${subject} ${verb} ${isUnset ? "still " : ""}\`None\` here ${occurrence.occasion}`,
    help: fix
      ? `${fix.title}, or test for \`None\` first.`
      : `Return \`no_update\` while it is \`None\`${isFirst ? ", or pass `prevent_initial_call=True`" : ""}.`,
    fix,
  };
}

/** Unsafe, since another callback may tell by `None` that nothing was clicked. */
function countFromZero(app: App, project: Project, count: Dependency): Fix | undefined {
  const { property = "" } = count;
  const components = screensOf(app).targetsOf(count);
  const calls = [...new Set(components.filter(({ props }) => !props.has(property)).map(({ span }) => span))];
  const edits = calls.map((span) => setKeyword(project.parse(span.file), span, property, "0"));
  if (edits.length === 0 || edits.includes(undefined) || components.some(({ origin }) => origin !== "user"))
    return undefined;
  return { title: `Give the component \`${property}=0\``, safe: false, edits: edits.flatMap((each) => each ?? []) };
}
