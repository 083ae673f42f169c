import type { Project } from "../analyze/model/app.ts";
import type { Diagnostic, Failure } from "../base/diagnostic.ts";
import { rules } from "../rules/index.ts";
import { runRules } from "../rules/run.ts";
import { type Coverage, coverageOf } from "./coverage.ts";
import { isEnabled, type Policy, showsHintsOf } from "./policy.ts";

export interface CheckResult {
  /** Sorted by place. */
  readonly diagnostics: readonly Diagnostic[];
  /** Rules that failed. */
  readonly failures: readonly Failure[];
  readonly coverage: Coverage;
}

/** Runs the rules that the policy asks for, and gives the findings that the user should see. */
export function checkProject(project: Project, policy: Policy = {}): CheckResult {
  const enabled = rules.filter((rule) => isEnabled(rule, policy));
  const hinting = new Set(enabled.filter((rule) => showsHintsOf(rule, policy)).map(({ name }) => name));
  const { diagnostics, failures } = runRules(project, enabled);
  return {
    diagnostics: diagnostics
      .map((diagnostic) => ({ ...diagnostic, severity: policy.levels?.[diagnostic.rule] ?? diagnostic.severity }))
      .filter(({ rule, severity }) => severity !== "hint" || hinting.has(rule))
      .filter(({ rule, span }) => !policy.isIgnoredIn?.(span.file.path, rule)),
    failures,
    coverage: coverageOf(project),
  };
}
