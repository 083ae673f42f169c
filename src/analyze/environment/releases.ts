import releases from "./releases.json" with { type: "json" };

const RELEASES: Readonly<Record<string, string>> = releases;

/** As PEP 503 spells it. */
export function normalName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, "-");
}

/** The known releases of a package, newest first. */
export function releasesOf(name: string): string[] {
  return Object.hasOwn(RELEASES, name) ? (RELEASES[name]?.split(" ") ?? []) : [];
}
