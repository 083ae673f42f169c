import type { Project } from "../../analyze/project.ts";
import { groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Callback } from "../../model/callback.ts";
import type { Finding, Fix } from "../../model/diagnostic.ts";
import { spanKey } from "../../text/source.ts";
import { unguardedDuplicates } from "../registration.ts";
import type { Rule } from "../rule.ts";
import { setKeyword } from "./keyword-edit.ts";
import { raises, registeredAt, showTarget } from "./wording.ts";

export const allowDuplicateInitialCall: Rule = {
  name: "allow-duplicate-initial-call",
  level: "error",
  summary: "`allow_duplicate` without `prevent_initial_call`",
  toleratesBrokenCode: true,
  *checkApp(app, project): Iterable<Finding> {
    const faulty = app.callbacks.filter(
      (callback) =>
        callback.origin === "user" &&
        !callback.rewritten &&
        !hasMisspeltSetting(callback) &&
        !callback.caught &&
        unguardedDuplicates(app, callback).length > 0,
    );
    for (const [callback] of groupBy(faulty, ({ span }) => spanKey(span))) {
      const [output] = unguardedDuplicates(app, callback);
      if (!output || !app.environment.dash.atLeast("2.9").holds) continue;
      yield {
        span: output.span,
        message: `\`${showTarget(output)}\` has \`allow_duplicate\`, but nothing prevents the callback's initial call`,
        consequence: raises("DuplicateCallback"),
        help: helpOf(app, callback),
        names: [callback.name, showTarget(output)],
        aliases: [[callback.name]],
        related: registeredAt(callback, output),
        fix: fixOf(project, callback),
      };
    }
  },
};

/** That is the cause, and `invalid-callback` reports it. */
function hasMisspeltSetting({ faults }: Callback): boolean {
  return faults.some((fault) => fault.kind === "unknown-keyword" && fault.name.startsWith("prevent_in"));
}

function helpOf(app: App, { via }: Callback): string {
  const help = 'Add `prevent_initial_call=True`, or `"initial_duplicate"` if the callback must run on load.';
  return via === "global" && app.options.has("prevent_initial_callbacks")
    ? `${help} The app's \`prevent_initial_callbacks\` serves only \`app.callback\`.`
    : help;
}

function fixOf(project: Project, { span }: Callback): Fix | undefined {
  const edits = setKeyword(project.parse(span.file), span, "prevent_initial_call", "True");
  return edits && { title: "Set `prevent_initial_call=True`", safe: false, edits };
}
