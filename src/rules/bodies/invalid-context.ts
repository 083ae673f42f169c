import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { nearMisses } from "../../base/near-miss.ts";
import { ALWAYS } from "../../conditions/condition.ts";
import { lifetimeOf, attributesOf } from "../../model/api-history.ts";
import type { App, ApiUse } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { failedCalls } from "../../queries/values/crashes.ts";
import { isProbe } from "../api/guards.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";
import { failedCallFinding } from "./failed-call.ts";

const CONTEXT = "dash.callback_context.";

/** The members that raise outside a callback. */
const NEEDS_CALLBACK = /^(triggered.*|inputs.*|states.*|outputs_.*|args_grouping|response)$/;

export const invalidContext: Rule = {
  name: "invalid-context",
  level: "error",
  summary: "`ctx` is read outside a callback, or for a member that it lacks",
  *checkApp(app, { scenarios, index }): Iterable<Finding> {
    for (const use of app.apiUses) {
      const finding =
        use.name.startsWith(CONTEXT) && !use.caught && !isProbe(index, use.span) && check(app, index, use);
      if (finding) yield finding;
    }
    for (const call of failedCalls(app, scenarios, "context")) {
      yield {
        ...failedCallFinding(app, call),
        message: `\`ctx\` gives a ${call.crash.type ?? "value"} here, which cannot be used in this way`,
        help: '`ctx.triggered` is a list of dicts, each with `"prop_id"` and `"value"`. `ctx.triggered_id` is the id itself.',
      };
    }
  },
};

function check(app: App, index: ProjectIndex, { name, span, when, isOnImport }: ApiUse): Finding | undefined {
  const member = name.slice(CONTEXT.length);
  if (isOnImport && app.entry && when === ALWAYS && NEEDS_CALLBACK.test(member)) {
    return {
      span,
      message: `\`ctx.${member}\` is read outside any callback`,
      consequence: "It raises as the app is imported, so the app does not start.",
      help: "Read it inside the callback's function.",
      names: [member],
    };
  }
  const isWritten = index.nodeAt(span, "attribute")?.name === member;
  if (lifetimeOf(name) || member.startsWith("_") || !isWritten || app.environment.dash.isNewerThanKnown)
    return undefined;
  if (isAssigned(index, app, member)) return undefined;
  const members = attributesOf(CONTEXT.slice(0, -1));
  const near = nearMisses(member, members);
  return {
    span,
    message: `\`ctx\` has no \`${member}\``,
    consequence: "The callback raises `AttributeError` here.",
    help: near.length > 0 ? `Did you mean ${listed(near, "or")}?` : "`ctx.triggered_id` names what fired the callback.",
    names: [member],
  };
}

/** `ctx` is an ordinary object, on which an app can keep things of its own. */
function isAssigned(index: ProjectIndex, { files }: App, member: string): boolean {
  return files.some(
    (file) => index.of(file).ownersOfAssigned(member, { file, start: 0, end: file.text.length }).length > 0,
  );
}
