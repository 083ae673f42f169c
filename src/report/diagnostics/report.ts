import type { Diagnostic, Severity } from "../../model/diagnostic.ts";
import type { CheckResult } from "../../check/check.ts";
import { placeOf, showPlace } from "./place.ts";

/** All that a run of `check` has to say. Its `failures` are those of files and rules alike. */
export interface Report extends CheckResult {
  /** How many findings `--fix` has fixed. */
  readonly fixed: number;
}

export function countOf({ diagnostics }: CheckResult, level: Severity): number {
  return diagnostics.filter(({ severity }) => severity === level).length;
}

/** The whole finding as plain lines, for formats that have one field for text. */
export function detailLines({ span, message, consequence, help, related }: Diagnostic): string[] {
  const { cell } = placeOf(span);
  return [
    cell === undefined ? message : `${showPlace(span)}: ${message}`,
    ...related.map((place) => `${showPlace(place.span)}: ${place.message}`),
    consequence,
    help,
  ].filter((line) => line !== "");
}
