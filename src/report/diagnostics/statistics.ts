import type { ChalkInstance } from "chalk";
import type { Diagnostic, Severity } from "../../model/diagnostic.ts";
import { severityColour } from "./text.ts";

export interface RuleCount {
  readonly rule: string;
  readonly severity: Severity;
  readonly count: number;
}

/** The commonest first. */
export function ruleCounts(diagnostics: readonly Diagnostic[]): RuleCount[] {
  const counts = new Map<string, RuleCount>();
  for (const { rule, severity } of diagnostics) {
    const key = `${rule} ${severity}`;
    counts.set(key, { rule, severity, count: (counts.get(key)?.count ?? 0) + 1 });
  }
  return [...counts]
    .sort(([keyA, a], [keyB, b]) => b.count - a.count || (keyA < keyB ? -1 : 1))
    .map(([, count]) => count);
}

export function statisticsTable(diagnostics: readonly Diagnostic[], colours: ChalkInstance): string {
  const counts = ruleCounts(diagnostics);
  const width = String(counts[0]?.count).length;
  return counts
    .map(
      ({ rule, severity, count }) =>
        `${String(count).padStart(width)}  ${severityColour(severity, colours)(severity.padEnd(7))}  ${rule}\n`,
    )
    .join("");
}
