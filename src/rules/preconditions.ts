import { type Condition, subjectsOf } from "../conditions/condition.ts";
import type { App } from "../model/app.ts";
import type { Finding } from "../model/diagnostic.ts";
import { listed } from "./wording.ts";

/** What must go one way, as the app starts, for the fact to hold. */
function preconditionsOf(app: App, when: Condition): string[] {
  const given = new Set(subjectsOf(app.when));
  return subjectsOf(when).flatMap((subject) => (given.has(subject) ? [] : subject.label));
}

/** A conflict that needs such a condition is a warning that names it. */
export function underPreconditions(app: App, when: Condition, finding: Finding): Finding {
  const labels = preconditionsOf(app, when);
  if (labels.length === 0) return finding;
  return {
    ...finding,
    severity: finding.severity === "hint" ? "hint" : "warning",
    message: `${finding.message}, depending on ${listed(labels)}`,
  };
}
