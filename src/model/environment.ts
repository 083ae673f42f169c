import type { Span } from "../text/source.ts";

export interface PackageVersion {
  /** The release to judge by, such as `4.5.2`. */
  readonly version: string;
  readonly source: "option" | "environment" | "lock" | "requirements" | "idioms" | "latest";
  /** The line that says so. */
  readonly span: Span | undefined;
  /** The user or the project's files say which releases it may have. */
  readonly isStated: boolean;
  /** Every release that the project may have, newest first. */
  readonly candidates: readonly string[];
  /** Whether the project has `release` or a later one, and whether that is certain or a guess. */
  atLeast(release: string): { readonly holds: boolean; readonly certain: boolean };
  /** Whether the project's constraints allow `release` or a later one. */
  allows(release: string): boolean;
}

/** That the project's release lacks a component or a property. */
export interface Absence {
  /** Every release that the project may have lacks it. */
  readonly certain: boolean;
  /** The nearest release that has it, if any does. */
  readonly presentIn: string | undefined;
}

/** A class of a component library, as installed or as the bundled tables have it. */
export interface ComponentClass {
  /** Its package and release, such as `dash 3.2.0`; `undefined` when the release is not known. */
  readonly release: string | undefined;
  /** The line that gives the release. */
  readonly releaseSpan: Span | undefined;
  /** Set when the project's release lacks the class itself. */
  readonly absence: Absence | undefined;
  /** In that release, or else in the newest one that has the class. */
  readonly properties: readonly string[];
  lacks(property: string): Absence | undefined;
}

/** What an app's project says about its packages. */
export interface Environment {
  readonly dash: PackageVersion;
  readonly relay: PackageVersion;
  /** By its name on PyPI. A package of which nothing is known has the version `0` and the source `latest`. */
  versionOf(name: string): PackageVersion;
  /** By `Component.library` and `Component.type`; `undefined` when nothing is known of it. */
  componentClass(library: string, type: string): ComponentClass | undefined;
}
