import { cached, cachedByObject } from "../../base/cached.ts";
import { concatMap } from "../../base/concat-map.ts";
import type { Absence, ComponentClass, PackageVersion } from "../../model/environment.ts";
import { compareReleases } from "../../model/release.ts";
import { accepts } from "./component-class.ts";
import tables from "./components.json" with { type: "json" };
import { releasesOf } from "./releases.ts";

/** The classes of one module through its releases. Lists are strings, which cost nothing until they are split. */
export interface ComponentTable {
  readonly package: string;
  /** Those that were read, oldest first. */
  readonly releases: string;
  /** For each class, its properties under the runs of releases that have them: `1.0.0-1.2.1,2.0.0-`. */
  readonly components: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

/** Properties that came and went together. */
interface Group {
  readonly properties: readonly string[];
  readonly releases: readonly string[];
}

const TABLES: Readonly<Record<string, ComponentTable>> = tables;
type Runs = ComponentTable["components"][string];

/** The releases that were read, and each class's groups. */
const unpacked = cachedByObject((table: ComponentTable) => {
  const read = table.releases.split(" ");
  const releasesIn = cached((runs) =>
    concatMap(runs.split(","), (run) => {
      const [first = "", last] = run.split("-");
      return read.slice(read.indexOf(first), last ? read.indexOf(last) + 1 : undefined);
    }),
  );
  const groupsOf = cachedByObject((runsOfClass: Runs): readonly Group[] =>
    Object.entries(runsOfClass).map(([runs, properties]) => ({
      properties: properties.split(" "),
      releases: releasesIn(runs),
    })),
  );
  return { read, groupsOf };
});

/** A release that was not read stands for its two neighbours. Outside the table it stands for none. */
function standIns(release: string, read: readonly string[]): string[] {
  if (read.includes(release)) return [release];
  const next = read.findIndex((other) => compareReleases(other, release) >= 0);
  return next > 0 ? read.slice(next - 1, next + 1) : [];
}

/** A bare name in a requirements file says no more than no line at all. */
function isKnown(version: PackageVersion, name: string): boolean {
  return version.isStated && releasesOf(name).some((release) => !version.candidates.includes(release));
}

export function bundledClass(
  library: string,
  type: string,
  versionOf: (name: string) => PackageVersion,
): ComponentClass | undefined {
  const table = Object.hasOwn(TABLES, library) ? TABLES[library] : undefined;
  const runs = table && Object.hasOwn(table.components, type) ? table.components[type] : undefined;
  return table && runs && classesOf(versionOf(table.package))(table)(runs);
}

/** The apps of one repository mostly share a version. */
const classesOf = cachedByObject((version: PackageVersion) =>
  cachedByObject((table: ComponentTable) => cachedByObject((runs: Runs) => describeClass(table, runs, version))),
);

function describeClass(table: ComponentTable, runs: Runs, version: PackageVersion): ComponentClass | undefined {
  const { read, groupsOf } = unpacked(table);
  const groups = groupsOf(runs);
  const known = isKnown(version, table.package);
  const judged = known ? standIns(version.version, read) : read;
  if (judged.length === 0) return undefined;

  function absenceOf(having: readonly Group[]): Absence | undefined {
    const has = (release: string): boolean => having.some(({ releases }) => releases.includes(release));
    if (judged.some(has)) return undefined;
    const present = read.filter(has);
    return {
      certain: !version.candidates.some((candidate) => standIns(candidate, read).some(has)),
      presentIn: present.find((release) => compareReleases(release, version.version) >= 0) ?? present.at(-1),
    };
  }

  const shown = judged.findLast((release) => groups.some(({ releases }) => releases.includes(release))) ?? "";
  return {
    release: known ? `${table.package} ${version.version}` : undefined,
    releaseSpan: known ? version.span : undefined,
    absence: absenceOf(groups),
    properties: concatMap(groups, ({ properties, releases }) => (releases.includes(shown) ? properties : [])),
    lacks: cached((property) =>
      absenceOf(groups.filter(({ properties }) => properties.some((it) => accepts(it, property)))),
    ),
  };
}
