import type { Span } from "../../base/source.ts";

export interface PackageVersion {
  /** The release to judge by, such as `4.5.2`. */
  readonly version: string;
  readonly source: "option" | "environment" | "lock" | "requirements" | "idioms" | "latest";
  /** The line that says so. */
  readonly span: Span | undefined;
  /** Whether the project has `release` or a later one, and whether that is certain or a guess. */
  atLeast(release: string): { readonly holds: boolean; readonly certain: boolean };
  /** Whether the project's constraints allow `release` or a later one. */
  allows(release: string): boolean;
}

/** What an app's project says about its packages. */
export interface Environment {
  readonly dash: PackageVersion;
  readonly relay: PackageVersion;
}
