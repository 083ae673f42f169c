import { satisfies } from "@renovatebot/pep440";
import { cached } from "../../base/cached.ts";
import type { Span } from "../../text/source.ts";
import type { PackageVersion } from "../../model/environment.ts";
import { compareReleases } from "../../model/release.ts";
import { lockedVersions } from "./lock-files.ts";
import type { ProjectFolder } from "./project-folder.ts";
import { releasesOf } from "./releases.ts";
import type { Requirement, Role } from "./requirement.ts";

/** `releases` are those that the project may have. The newest is judged by, unless there is a `guess`. */
export function packageVersion(
  name: string,
  source: PackageVersion["source"],
  releases: readonly string[],
  span?: Span,
  guess?: string,
): PackageVersion {
  const candidates = [...new Set(releases)].sort((a, b) => compareReleases(b, a));
  const newest = candidates[0] ?? "0";
  const oldest = candidates.at(-1) ?? "0";
  const version = guess ?? newest;
  const isStated = source !== "idioms" && source !== "latest";
  return {
    version,
    source,
    span,
    isStated,
    candidates,
    isNewerThanKnown: compareReleases(version, releasesOf(name)[0] ?? "0") > 0,
    atLeast: (release) => ({
      holds: compareReleases(version, release) >= 0,
      certain: isStated && (compareReleases(oldest, release) >= 0 || compareReleases(newest, release) < 0),
    }),
    allows: (release) => compareReleases(newest, release) >= 0,
  };
}

/** `2` and `2.18` stand for the newest release of that series. */
export function optionVersion(name: string, option: string): PackageVersion {
  return packageVersion(name, "option", [
    releasesOf(name).find((release) => release.startsWith(`${option}.`)) ?? option,
  ]);
}

/** The apps of a repository repeat the same few specifiers. */
const isIn = cached((range) => cached((release) => satisfies(release, range, { prereleases: true })));

function admits({ ranges }: Requirement, release: string): boolean {
  return ranges.some((range) => range === "" || isIn(range)(release));
}

/** Releases that the bundled list lacks are known from the specifiers that name them. */
function releasesToTry(name: string, requirements: readonly Requirement[]): string[] {
  const known = releasesOf(name);
  const ranges = requirements.flatMap((requirement) => requirement.ranges).join(",");
  const named = [...ranges.matchAll(/(>|[=~<>]=)(\d[\w.]*\w|\d)/g)].map(([, operator, version = ""]) =>
    operator === ">" && compareReleases(version, known[0] ?? "0") >= 0 ? `${version}.1` : version,
  );
  const isNew = (version: string): boolean =>
    /[a-z]/.test(version) || known.every((release) => compareReleases(release, version) !== 0);
  return [...known, ...named.filter(isNew)];
}

/** The requirements that decide: overrides, else the constraints with those of the app itself, or else of its extras. */
function relevantRequirements(name: string, all: readonly Requirement[]): Requirement[] {
  const own = all.filter((requirement) => requirement.name === name);
  const has = (wanted: Role): boolean => own.some(({ role }) => role === wanted);
  if (has("override")) return own.filter(({ role }) => role === "override");
  return has("main") ? own.filter(({ role }) => role !== "extra") : own;
}

function requiredVersion(name: string, all: readonly Requirement[]): PackageVersion | undefined {
  const requirements = relevantRequirements(name, all);
  const telling = requirements.find(({ ranges }) => !ranges.includes("")) ?? requirements[0];
  if (!telling) return undefined;
  const always = requirements.filter(({ hasMarker }) => !hasMarker);
  const marked = requirements.filter(({ hasMarker }) => hasMarker);
  // Lines with markers are alternatives. One alone beside a plain line may not apply at all.
  const alternatives = marked.length > 1 || always.length === 0 ? marked : [];
  const releases = releasesToTry(name, requirements);
  const agreed = releases.filter(
    (release) =>
      always.every((requirement) => admits(requirement, release)) &&
      (alternatives.length === 0 || alternatives.some((requirement) => admits(requirement, release))),
  );
  // Where the files contradict each other, any of them may be the one in use.
  const allowed = agreed.length > 0 ? agreed : releases.filter((one) => requirements.some((it) => admits(it, one)));
  return allowed.length > 0 || releases.length === 0
    ? packageVersion(name, "requirements", allowed, telling.span)
    : undefined;
}

function settledVersion(name: string, { installed, lockFiles }: ProjectFolder): PackageVersion | undefined {
  const version = installed?.versions.get(name);
  if (version) return packageVersion(name, "environment", [version]);
  const entries = lockFiles.flatMap((file) => lockedVersions(file, name));
  const versions = entries.map((entry) => entry.version);
  return entries[0] && packageVersion(name, "lock", versions, entries[0].span);
}

/** What the nearest folder that mentions the package says. */
export function declaredVersion(name: string, folders: readonly ProjectFolder[]): PackageVersion | undefined {
  for (const [index, folder] of folders.entries()) {
    const found = settledVersion(name, folder) ?? requiredVersion(name, folder.requirements);
    if (!found) continue;
    if (found.source !== "requirements" || !found.span?.file.path.endsWith("/pyproject.toml")) return found;
    // A member of a workspace states a range, and the workspace above it settles the release.
    const settled = folders.slice(index + 1).flatMap((above) => settledVersion(name, above) ?? [])[0];
    return settled && found.candidates.includes(settled.version) ? settled : found;
  }
  return undefined;
}
