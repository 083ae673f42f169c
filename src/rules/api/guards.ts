import { cachedByObject } from "../../base/cached.ts";
import { ALWAYS, barringExceptions, type Condition, NEVER } from "../../conditions/condition.ts";
import { type SourceFile, type Span, textOf } from "../../text/source.ts";

const VERSION_TEST = /\b(?:if|elif)\b.*(?:version|hasattr\(|\bdash_?v?\d)/i;

const testsVersion = cachedByObject((file: SourceFile) => VERSION_TEST.test(file.text));

/** `hasattr`, or `getattr` with a default, which asks whether a name is there. */
export function isProbe(span: Span): boolean {
  return /^(?:hasattr\s*\(|getattr\s*\([^,]*,[^,]*,\s*[^\s)])/.test(textOf(span));
}

/** Whether the code may run only on the releases that it suits: as a fallback, or behind a test of the version. */
export function isGuarded(span: Span, when: Condition): boolean {
  if (when === ALWAYS) return false;
  return barringExceptions(when) === NEVER || testsVersion(span.file);
}
