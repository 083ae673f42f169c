import type { Span } from "../../base/source.ts";

export interface PackageVersion {
  /** The release to judge by, such as `4.5.2`. */
  readonly version: string;
  readonly source: "option" | "environment" | "lock" | "requirements" | "idioms" | "latest";
  /** The line that says so. */
  readonly span: Span | undefined;
  /** Every release that the project may have, newest first. */
  readonly candidates: readonly string[];
  /** Whether the project has `release` or a later one, and whether that is certain or a guess. */
  atLeast(release: string): { readonly holds: boolean; readonly certain: boolean };
  /** Whether the project's constraints allow `release` or a later one. */
  allows(release: string): boolean;
}

/** What an app's project says about its packages. */
export interface Environment {
  readonly dash: PackageVersion;
  readonly relay: PackageVersion;
  /** By its name on PyPI. A package of which nothing is known has the version `0` and the source `latest`. */
  versionOf(name: string): PackageVersion;
}
