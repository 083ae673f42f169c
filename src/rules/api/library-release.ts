import type { Finding, RelatedPlace } from "../../model/diagnostic.ts";
import type { Absence, LibraryRelease } from "../../model/environment.ts";
import { spanKey } from "../../text/source.ts";

export function showRelease({ package: name, version, isNarrowed }: LibraryRelease): string {
  return `${name} ${version}${isNarrowed ? "" : ", which a fresh install gets"}`;
}

export function releasePlace({ span }: LibraryRelease): RelatedPlace[] {
  return span ? [{ span, message: "the version comes from here" }] : [];
}

/** The level and cause of a finding on `subject`, which the release lacks. */
export function absenceVerdict(
  subject: string,
  release: LibraryRelease,
  { certain, presentIn }: Absence,
): Pick<Finding, "severity" | "cause" | "related"> {
  const severity = certain ? "error" : "warning";
  if (!presentIn) return { severity, related: [] };
  // Where the version is open, one pin mends all that it lacks.
  const cause = `${certain ? subject : release.package} ${release.span ? spanKey(release.span) : release.version}`;
  return { severity, cause, related: releasePlace(release) };
}
