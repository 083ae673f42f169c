import { createHash } from "node:crypto";
import { entryKey } from "../../check/baseline.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";

/** For each finding, a name of its own that stays when lines move or the project is checked out elsewhere. */
export function fingerprints(diagnostics: readonly Diagnostic[]): string[] {
  const seen = new Map<string, number>();
  return diagnostics.map((diagnostic) => {
    const key = entryKey({ ...diagnostic, path: diagnostic.span.file.name });
    const earlier = seen.get(key) ?? 0;
    seen.set(key, earlier + 1);
    return createHash("sha256").update(`${key}${earlier}`).digest("hex").slice(0, 32);
  });
}
