import type { Diagnostic } from "../model/diagnostic.ts";

/** A finding that a project has accepted. It holds no line, so it outlives edits around it. */
export interface BaselineEntry {
  readonly rule: string;
  /** As `SourceFile.path`. */
  readonly path: string;
  readonly names: readonly string[];
}

/** A finding that occurs twice is in it twice. */
export type Baseline = readonly BaselineEntry[];

export function entryOf({ rule, span, names }: Diagnostic): BaselineEntry {
  return { rule, path: span.file.path, names };
}

/** The names are sorted, since moving one callback above another may swap them. */
export function entryKey({ rule, path, names }: BaselineEntry): string {
  return JSON.stringify([path, rule, ...names.toSorted()]);
}

export function groupEntries(baseline: Baseline): Map<string, BaselineEntry[]> {
  const groups = new Map<string, BaselineEntry[]>();
  for (const entry of baseline) {
    const group = groups.get(entryKey(entry));
    if (group) group.push(entry);
    else groups.set(entryKey(entry), [entry]);
  }
  return groups;
}

/** Each entry hides one finding. */
export function subtractBaseline(
  diagnostics: readonly Diagnostic[],
  baseline: Baseline,
): { fresh: Diagnostic[]; unmatched: Baseline } {
  const left = groupEntries(baseline);
  const fresh = diagnostics.filter((diagnostic) => !left.get(entryKey(entryOf(diagnostic)))?.pop());
  return { fresh, unmatched: [...left.values()].flat() };
}
