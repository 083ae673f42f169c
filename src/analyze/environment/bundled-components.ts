import { cached, cachedByObject } from "../../base/cached.ts";
import type { Absence, ComponentClass, LibraryRelease, PackageVersion } from "../../model/environment.ts";
import type { Property } from "../../model/property.ts";
import { compareReleases } from "../../model/release.ts";
import { type ComponentTable, componentTable } from "./component-table.ts";
import { accepts } from "./generated-class.ts";
import { releasesOf } from "./releases.ts";

/** Which of a table's releases matter to a project. */
interface Selection {
  readonly release: LibraryRelease;
  /** A name that one of these has is not reported. */
  readonly judged: readonly string[];
  /** Those that the project may have. */
  readonly possible: readonly string[];
  /** The release was read, and no others stand in for it. */
  readonly isExact: boolean;
}

/** A release that was not read stands for its two neighbours. Outside the table it stands for none. */
function standIns(release: string, read: readonly string[]): string[] {
  if (read.includes(release)) return [release];
  const next = read.findIndex((other) => compareReleases(other, release) >= 0);
  return next > 0 ? read.slice(next - 1, next + 1) : [];
}

/** As pip does, it goes back to a release that the project's Dash can have beside it. */
function installedBeside(dash: PackageVersion, table: ComponentTable, version: PackageVersion): string {
  if (table.package === "dash") return version.version;
  const fits = (release: string): boolean => dash.atLeast(table.valuesAt(table.oldestDash, release)[0] ?? "0").holds;
  return version.candidates.find(fits) ?? version.version;
}

function select(table: ComponentTable, version: PackageVersion, dash: PackageVersion): Selection {
  const { candidates, isStated, span } = version;
  const chosen = installedBeside(dash, table, version);
  // A bare name in a requirements file says no more than no line at all.
  const isNarrowed = isStated && releasesOf(table.package).some((release) => !candidates.includes(release));
  const standInsOf = (releases: readonly string[]): string[] => releases.flatMap((it) => standIns(it, table.releases));
  return {
    release: { package: table.package, version: chosen, isNarrowed, span },
    judged: standInsOf(isNarrowed ? [chosen] : [chosen, version.version, ...candidates.slice(0, 1)]),
    possible: isNarrowed ? standInsOf(candidates) : table.releases,
    isExact: table.releases.includes(chosen),
  };
}

function describeClass(table: ComponentTable, selection: Selection, type: string): ComponentClass | undefined {
  const { release, judged, possible, isExact } = selection;
  const history = table.historyOf(type);
  const propertiesIn = cached((version) => (history ? table.valuesAt(history.properties, version) : []));
  const hasClass = (version: string): boolean => propertiesIn(version).length > 0;
  const shown = judged.find(hasClass);
  if (judged.length === 0 || (shown === undefined && table.otherNames.includes(type))) return undefined;

  function absenceOf(has: (version: string) => boolean): Absence | undefined {
    if (judged.some(has)) return undefined;
    const present = table.releases.filter(has);
    return {
      certain: isExact && !possible.some(has),
      presentIn: present.find((version) => compareReleases(version, release.version) >= 0) ?? present.at(-1),
    };
  }

  const formIn = (version: string, property: string): Property | undefined =>
    propertiesIn(version).find(({ name }) => accepts(name, property));
  const properties = propertiesIn(shown ?? "").map((it) => (isExact ? it : { ...it, checkedType: undefined }));
  return {
    release,
    absence: absenceOf(hasClass),
    properties: new Map(properties.map((property) => [property.name, property])),
    parameters: (history && table.valuesAt(history.parameters, shown ?? "")[0]) ?? [],
    undeclared: table.valuesAt(table.undeclared, shown ?? ""),
    lacks: cached((property) => absenceOf((version) => formIn(version, property) !== undefined)),
    formsOf: cached((property) => [...new Set(possible.flatMap((version) => formIn(version, property) ?? []))]),
  };
}

/** The apps of one repository mostly share their versions. */
const classesOf = cachedByObject((table: ComponentTable) =>
  cachedByObject((version: PackageVersion) =>
    cachedByObject((dash: PackageVersion) => {
      const selection = select(table, version, dash);
      return cached((type) => describeClass(table, selection, type));
    }),
  ),
);

export function bundledClass(
  library: string,
  type: string,
  versionOf: (name: string) => PackageVersion,
): ComponentClass | undefined {
  const table = componentTable(library);
  return table && classesOf(table)(versionOf(table.package))(versionOf("dash"))(type);
}
