import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { groupsByKey } from "../../src/base/grouping.ts";

const READER = fileURLToPath(new URL("api_names.py", import.meta.url));

/** The first release of a series stands for all of it, since an earlier one may have been withdrawn. */
function boundary(releases: readonly string[], index: number): string {
  const [before, release] = [releases[index - 1], releases[index]];
  if (before === undefined || release === undefined) return "";
  const series = release.split(".", 2).join(".");
  return before.startsWith(`${series}.`) ? release : series;
}

/**
 * A package's names, by their first release and, after a dash, the first one without them. `folders` goes from the
 * oldest release to the newest. A name that went and came back counts as there in between.
 */
export function apiHistory(name: string, folders: ReadonlyMap<string, string>): Record<string, string> {
  const command = [READER, name.replaceAll("-", "_"), ...folders.values()];
  const lists = JSON.parse(execFileSync("python3", command, { encoding: "utf8", maxBuffer: Infinity })) as string[][];
  const releases = [...folders.keys()];
  const lifetimes = groupsByKey([...new Set(lists.flat())].sort(), (api) => {
    const first = lists.findIndex((names) => names.includes(api));
    const last = lists.findLastIndex((names) => names.includes(api));
    return `${boundary(releases, first)}-${boundary(releases, last + 1)}`;
  });
  const sorted = [...lifetimes].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  return Object.fromEntries(sorted.map(([lifetime, names]) => [lifetime, names.join(" ")]));
}
