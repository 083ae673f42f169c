import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compareReleases } from "../../src/model/release.ts";

/** The releases and pre-releases from `oldest` on, newest first. */
export function publishedReleases(name: string, oldest: string): string[] {
  const listing = execFileSync("pip", ["index", "versions", "--pre", "--ignore-requires-python", name], {
    encoding: "utf8",
    stdio: "pipe",
  });
  const releases = /^Available versions: (.*)/m.exec(listing)?.[1]?.split(", ") ?? [];
  return releases.filter((release) => compareReleases(release, oldest) >= 0);
}

/** Installs one release, without its dependencies, into a folder of its own. `undefined` when that fails. */
export function installRelease(cache: string, name: string, release: string): string | undefined {
  const folder = join(cache, `${name}-${release}`);
  if (recordIn(folder)) return folder;
  // Nothing is run, so the Python that a release asks for need not be there.
  const options = ["--quiet", "--no-deps", "--python-version", "3.13", "--target", folder];
  const command = ["pip", "install", ...options, `${name}==${release}`];
  const { status, stderr, error } = spawnSync("uv", command, { encoding: "utf8" });
  if (error) throw error;
  if (status === 0) return folder;
  console.error(`${name} ${release} does not install, and is left out: ${stderr.trim().split("\n")[0] ?? ""}`);
  return undefined;
}

/** The oldest release of `dependency` that an installed package allows. */
export function oldestAllowed(folder: string, dependency: string): string | undefined {
  const metadata = readFileSync(join(folder, recordIn(folder) ?? "", "METADATA"), "utf8");
  const name = dependency.replaceAll("-", "[-_]");
  return new RegExp(`^Requires-Dist: ${name}(?![\\w-])[^;\\n]*?[=>~]=([\\d.]*\\d)[^;\\n]*$`, "m").exec(metadata)?.[1];
}

function recordIn(folder: string): string | undefined {
  return existsSync(folder) ? readdirSync(folder).find((name) => name.endsWith(".dist-info")) : undefined;
}
