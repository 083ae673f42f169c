import { analyze } from "../analyze/index.ts";
import type { Project } from "../analyze/project.ts";
import { checkProject, type CheckResult } from "../check/check.ts";
import { type FixMode, fixProject } from "../check/fix.ts";
import type { Report } from "../report/diagnostics/report.ts";
import type { FileChange } from "../text/edit.ts";
import { isWithin } from "../text/paths.ts";
import { readBaseline } from "./baseline-file.ts";
import type { Workspace } from "./workspace.ts";

function checker({ policy, baseline, cwd }: Workspace, onRule?: () => void): (project: Project) => CheckResult {
  const accepted = baseline === undefined ? undefined : readBaseline(baseline, cwd);
  return (project) => checkProject(project, policy, accepted, onRule);
}

/** `onRule` is told before each rule. */
export function checkWorkspace(workspace: Workspace, onRule?: () => void): Report {
  const result = checker(workspace, onRule)(workspace.project);
  return { ...result, failures: [...workspace.failures, ...result.failures], fixed: 0 };
}

/** The changes that fix what can be fixed, and the report on the project as it is once they are written. */
export async function fixWorkspace(
  workspace: Workspace,
  mode: FixMode,
): Promise<{ changes: readonly FileChange[]; report: Report }> {
  const { project, policy, analysis } = workspace;
  const { changes, fixed, remaining, failures } = await fixProject(project, {
    analyze: (host) => analyze(host, analysis),
    check: checker(workspace),
    mode,
    mayEdit: (path, rule) => isWithin(project.host.root, path) && !policy.isIgnoredIn?.(path, rule),
  });
  return {
    changes,
    report: { ...remaining, failures: [...workspace.failures, ...remaining.failures, ...failures], fixed },
  };
}
