import type { Project } from "../analyze/project.ts";
import { type Diagnostic, type Member, membersOf } from "../model/diagnostic.ts";
import { matchMembers } from "./baseline-match.ts";

/** A member of a finding that a project has accepted. It holds no line, so it outlives edits around it. */
export interface BaselineEntry extends Pick<Member, "names" | "faults"> {
  readonly rule: string;
  /** As `SourceFile.path`. */
  readonly path: string;
}

/** A member that occurs twice is in it twice. */
export type Baseline = readonly BaselineEntry[];

export function entriesOf(diagnostic: Diagnostic): BaselineEntry[] {
  return membersOf(diagnostic).map(({ span, names, faults }) => ({
    rule: diagnostic.rule,
    path: span.file.path,
    names: names.toSorted(),
    faults: faults?.toSorted(),
  }));
}

/** The names are sorted, since moving one callback above another may swap them. */
export function entryKey({ rule, path, names }: BaselineEntry): string {
  return JSON.stringify([path, rule, ...names.toSorted()]);
}

/** The findings with a member that the baseline lacks, and the entries that are left over. */
export function subtractBaseline(
  diagnostics: readonly Diagnostic[],
  baseline: Baseline,
  project: Project,
): { fresh: readonly Diagnostic[]; unmatched: Baseline } {
  if (baseline.length === 0) return { fresh: diagnostics, unmatched: [] };
  const { newMembers, unmatched } = matchMembers(diagnostics, baseline, project);
  const fresh = diagnostics.flatMap((diagnostic) => {
    const members = newMembers.get(diagnostic);
    if (!members) return [];
    if (members.length === membersOf(diagnostic).length) return [diagnostic];
    const marks = members.map(({ span }) => ({ span, message: "this is not in the baseline" }));
    return [{ ...diagnostic, related: [...marks, ...diagnostic.related] }];
  });
  return { fresh, unmatched };
}
