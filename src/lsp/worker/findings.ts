import { posix } from "node:path";
import { type Diagnostic, unmerged } from "../../model/diagnostic.ts";
import type { Checked } from "../../project/session.ts";
import { type PlainFinding, plainSpan } from "../messages.ts";

export function plainFinding({ rule, severity, span, message, consequence, help, related }: Diagnostic): PlainFinding {
  return {
    rule,
    severity,
    span: plainSpan(span),
    message: [message, consequence, help].filter(Boolean).join("\n"),
    related: related.map((place) => ({ span: plainSpan(place.span), message: place.message })),
  };
}

/** Each place of a cause gets a mark of its own. What could not be checked is said at the top of its file. */
export function findingsOf({ workspace: { cwd, project }, report }: Checked): PlainFinding[] {
  const failures = report.failures.flatMap(({ file: name = project.dashFiles[0]?.name, message }): PlainFinding[] => {
    if (name === undefined) return [];
    const span = { file: { path: posix.resolve(cwd, name), name, text: "" }, start: 0, end: 0 };
    return [{ rule: undefined, severity: "warning", span, message, related: [] }];
  });
  return [...unmerged(report.diagnostics).map(plainFinding), ...failures];
}
