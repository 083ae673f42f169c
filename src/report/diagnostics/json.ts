import type { Diagnostic, Severity } from "../../model/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { type Place, placeOf } from "./place.ts";
import { countOf, type Report } from "./report.ts";

export interface PlaceJson extends Place {
  readonly message: string;
}

export interface DiagnosticJson extends PlaceJson {
  readonly rule: string;
  readonly severity: Severity;
  readonly consequence: string;
  readonly help: string;
  readonly related: readonly PlaceJson[];
  readonly fix: {
    readonly title: string;
    readonly safe: boolean;
    readonly edits: readonly (Place & { readonly text: string })[];
  } | null;
}

export interface CheckJson {
  readonly version: 1;
  readonly diagnostics: readonly DiagnosticJson[];
  /** What could not be checked. */
  readonly failures: readonly { readonly file: string | null; readonly message: string }[];
  /** The apps in which some rules cannot find all that they would, each with the first cause. */
  readonly weakened: readonly {
    readonly app: string;
    /** `null` for wiring that no entry reaches. */
    readonly entry: string | null;
    readonly rules: readonly string[];
    readonly cause: PlaceJson;
  }[];
  /** With `--show-unresolved`. */
  readonly unresolved?: readonly (PlaceJson & { readonly callback: string | null })[];
  readonly summary: {
    readonly files: number;
    readonly apps: number;
    readonly callbacks: number;
    readonly resolvedCallbacks: number;
    readonly errors: number;
    readonly warnings: number;
    readonly hints: number;
    readonly suppressed: number;
    readonly baselined: number;
    readonly fixed: number;
  };
}

function placeJson(message: string, span: Span): PlaceJson {
  return { message, ...placeOf(span) };
}

export function diagnosticJson({
  rule,
  severity,
  message,
  span,
  consequence,
  help,
  related,
  fix,
}: Diagnostic): DiagnosticJson {
  return {
    rule,
    severity,
    ...placeJson(message, span),
    consequence,
    help,
    related: related.map((place) => placeJson(place.message, place.span)),
    fix: fix
      ? {
          title: fix.title,
          safe: fix.safe,
          edits: fix.edits.map((edit) => ({ ...placeOf(edit.span), text: edit.text })),
        }
      : null,
  };
}

export function jsonReport(report: Report, showUnresolved = false): CheckJson {
  const { diagnostics, failures, coverage, suppressed, baselined, fixed } = report;
  const { files, apps, callbacks, resolvedCallbacks } = coverage;
  const unresolved = [...coverage.unresolved, ...coverage.unreadCode.map((spot) => ({ ...spot, callback: null }))];
  return {
    version: 1,
    diagnostics: diagnostics.map(diagnosticJson),
    failures: failures.map(({ file, message }) => ({ file: file ?? null, message })),
    weakened: coverage.weakened.map(({ app, rules, cause }) => ({
      app: app.name,
      entry: app.entry?.name ?? null,
      rules,
      cause: placeJson(cause.reason, cause.span),
    })),
    ...(showUnresolved && {
      unresolved: unresolved.map(({ reason, span, callback }) => ({ ...placeJson(reason, span), callback })),
    }),
    summary: {
      files,
      apps,
      callbacks,
      resolvedCallbacks,
      errors: countOf(report, "error"),
      warnings: countOf(report, "warning"),
      hints: countOf(report, "hint"),
      suppressed,
      baselined,
      fixed,
    },
  };
}
