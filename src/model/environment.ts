import type { Span } from "../text/source.ts";
import type { Property } from "./property.ts";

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
  /** The release to judge by is newer than all that relay-lint knows, and may have any name. */
  readonly isNewerThanKnown: boolean;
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

/** The release of a component library that an app is judged by. */
export interface LibraryRelease {
  /** Its name on PyPI. */
  readonly package: string;
  readonly version: string;
  /** The project rules out other releases. Otherwise this is what a fresh install gets. */
  readonly isNarrowed: boolean;
  /** The line that names the package. */
  readonly span: Span | undefined;
}

/** A class of a component library, as installed or as the bundled tables have it. */
export interface ComponentClass {
  readonly release: LibraryRelease;
  /** Set when that release lacks the class itself. It then has no properties. */
  readonly absence: Absence | undefined;
  readonly properties: ReadonlyMap<string, Property>;
  /** The properties that the first positional arguments fill. */
  readonly parameters: readonly string[];
  /** What the library's JavaScript sets on some of its components, though no class declares it. */
  readonly undeclared: readonly string[];
  lacks(property: string): Absence | undefined;
  /** The forms that a property has in all releases that the project may have. */
  formsOf(property: string): readonly Property[];
}

/** What an app's project says about its packages. */
export interface Environment {
  readonly dash: PackageVersion;
  readonly relay: PackageVersion;
  /** By its name on PyPI. A package of which nothing is known has the version `0` and the source `latest`. */
  versionOf(name: string): PackageVersion;
  /** The line of the nearest file that asks for the package, which is no lock file. */
  requirementOf(name: string): Span | undefined;
  /** By `Component.library` and `Component.type`; `undefined` when nothing is known of it. */
  componentClass(library: string, type: string): ComponentClass | undefined;
  /** The classes that a library with a bundled table has in some release. */
  componentTypes(library: string): readonly string[];
}
