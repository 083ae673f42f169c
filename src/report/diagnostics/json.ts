import type { Severity } from "../../base/diagnostic.ts";
import type { CheckResult } from "../../check/check.ts";
import { type Place, placeOf } from "./place.ts";

export interface DiagnosticJson extends Place {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly consequence: string;
  readonly help: string;
  readonly related: readonly (Place & { readonly message: string })[];
}

export interface CheckJson {
  readonly version: 1;
  readonly diagnostics: readonly DiagnosticJson[];
  readonly summary: Readonly<
    Record<"files" | "apps" | "callbacks" | "resolvedCallbacks" | "errors" | "warnings", number>
  >;
}

export function jsonReport({ diagnostics, coverage }: CheckResult): CheckJson {
  const { files, apps, callbacks, resolvedCallbacks } = coverage;
  const count = (level: Severity): number => diagnostics.filter(({ severity }) => severity === level).length;
  return {
    version: 1,
    diagnostics: diagnostics.map(({ rule, severity, message, span, consequence, help, related }) => ({
      rule,
      severity,
      message,
      ...placeOf(span),
      consequence,
      help,
      related: related.map((place) => ({ message: place.message, ...placeOf(place.span) })),
    })),
    summary: { files, apps, callbacks, resolvedCallbacks, errors: count("error"), warnings: count("warning") },
  };
}
