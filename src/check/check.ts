import type { Project } from "../analyze/project.ts";
import type { Diagnostic, Failure } from "../model/diagnostic.ts";
import { rules } from "../rules/index.ts";
import { runRules } from "../rules/run.ts";
import { unusedSuppression } from "../rules/source/unused-suppression.ts";
import { compareSpans } from "../text/source.ts";
import { type Baseline, subtractBaseline } from "./baseline.ts";
import { type Coverage, coverageOf } from "./coverage.ts";
import { mergeByCause } from "./merge-causes.ts";
import { isEnabled, type Policy, showsHintsOf, underPolicy } from "./policy.ts";
import { Suppressions } from "./suppress.ts";
import { unusedSuppressions } from "./unused-suppressions.ts";

export interface CheckResult {
  /** Sorted by place. */
  readonly diagnostics: readonly Diagnostic[];
  /** Rules that failed. */
  readonly failures: readonly Failure[];
  readonly coverage: Coverage;
  /** How many findings comments hide. */
  readonly suppressed: number;
  /** How many findings the baseline hides, and how many of its own no longer occur. */
  readonly baselined: number;
  readonly outdated: number;
}

/** Runs the rules that the policy asks for, and gives the findings that the user should see. */
export function checkProject(
  project: Project,
  policy: Policy = {},
  baseline?: Baseline,
  onRule?: () => void,
): CheckResult {
  const enabled = rules.filter((rule) => isEnabled(rule, policy));
  const { diagnostics, failures } = runRules(project, enabled, onRule);
  const suppressions = new Suppressions(project);
  const rests = diagnostics.map((diagnostic) => suppressions.restOf(diagnostic));

  // After a failure, a finding may be missing only because its rule did not get to it.
  const isComplete = failures.length + project.failures.length === 0;
  const ran = new Set(isComplete ? enabled.map(({ name }) => name) : []);
  const unused = ran.has(unusedSuppression.name) ? unusedSuppressions(project, suppressions, ran, policy) : [];

  const hinting = new Set(enabled.filter((rule) => showsHintsOf(rule, policy)).map(({ name }) => name));
  const shown = (found: readonly Diagnostic[]): Diagnostic[] =>
    found
      .flatMap((diagnostic) => underPolicy(diagnostic, policy) ?? [])
      .filter(({ rule, severity }) => severity !== "hint" || hinting.has(rule));
  const all = shown([...rests.filter((rest) => rest !== undefined), ...unused]);
  const { fresh, unmatched } = subtractBaseline(
    all.sort((a, b) => compareSpans(a.span, b.span)),
    baseline ?? [],
    project,
  );
  return {
    diagnostics: mergeByCause(fresh),
    failures,
    coverage: coverageOf(project, enabled),
    suppressed: shown(diagnostics.filter((_, index) => !rests[index])).length,
    baselined: all.length - fresh.length,
    outdated: unmatched.filter(({ rule, path }) => ran.has(rule) && policy.isWanted?.(path) !== false).length,
  };
}
