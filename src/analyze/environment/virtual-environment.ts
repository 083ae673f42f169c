import { posix } from "node:path";
import type { SourceHost } from "../../text/source.ts";
import { compareReleases } from "../../model/release.ts";
import { normalName } from "./releases.ts";

export interface VirtualEnvironment {
  readonly sitePackages: string;
  readonly versions: ReadonlyMap<string, string>;
}

const USUAL_NAMES = [".venv", "venv", "env", ".env"];

function rank(name: string): number {
  return USUAL_NAMES.includes(name) ? USUAL_NAMES.indexOf(name) : USUAL_NAMES.length;
}

function sitePackagesOf(host: SourceHost, folder: string): string[] {
  const pythons = host.list(posix.join(folder, "lib")).filter(({ name }) => /^(python|pypy)\d/.test(name));
  const newestFirst = pythons.map(({ name }) => `lib/${name}`).sort((a, b) => compareReleases(b, a));
  return [...newestFirst, "Lib"].map((library) => posix.join(folder, library, "site-packages"));
}

function versionsIn(host: SourceHost, sitePackages: string): Map<string, string> {
  const versions = new Map<string, string>();
  for (const entry of host.list(sitePackages)) {
    const [, name, version] = /^(.+?)-(\d[^-]*)(?:-py[\d.]+)?\.(?:dist|egg)-info$/.exec(entry.name) ?? [];
    if (!name || !version) continue;
    // An interrupted upgrade leaves the older record behind.
    if (compareReleases(version, versions.get(normalName(name)) ?? "0") >= 0) versions.set(normalName(name), version);
  }
  return versions;
}

/** The environment in a folder that has Dash installed; one for other tools says nothing about the app. */
export function findVirtualEnvironment(host: SourceHost, folder: string): VirtualEnvironment | undefined {
  const names = host
    .list(folder)
    .filter(({ name, isFolder }) => isFolder && (/env|conda/i.test(name) || hasConfig(host, posix.join(folder, name))))
    .map(({ name }) => name)
    .sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1));
  for (const sitePackages of names.flatMap((name) => sitePackagesOf(host, posix.join(folder, name)))) {
    const versions = versionsIn(host, sitePackages);
    if (versions.has("dash")) return { sitePackages, versions };
  }
  return undefined;
}

function hasConfig(host: SourceHost, folder: string): boolean {
  return host.list(folder).some(({ name }) => name === "pyvenv.cfg");
}
