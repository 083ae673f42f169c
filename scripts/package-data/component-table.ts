import type { ClassHistory, History, StoredTable } from "../../src/analyze/environment/component-table.ts";
import { packer } from "../../src/analyze/environment/packed.ts";
import { addTo } from "../../src/base/grouping.ts";
import type { ComponentModule } from "./component-module.ts";

function runsOf(releases: readonly string[], having: readonly string[]): string {
  const has = releases.map((release) => having.includes(release));
  return releases
    .flatMap((release, index) => {
      if (!has[index] || has[index - 1]) return [];
      const end = has.indexOf(false, index);
      return [`${release}-${end < 0 ? "" : (releases[end - 1] ?? "")}`];
    })
    .join(",");
}

/** `modules` goes from the oldest release to the newest. */
export function tableOf(name: string, modules: ReadonlyMap<string, ComponentModule>): StoredTable {
  const releases = [...modules.keys()];

  function historyOf<Value>(valuesIn: (module: ComponentModule) => readonly Value[]): History<Value> {
    const releasesByValue = new Map<string, string[]>();
    for (const [release, module] of modules)
      for (const value of valuesIn(module)) addTo(releasesByValue, JSON.stringify(value), release);
    const valuesByRuns = new Map<string, Value[]>();
    for (const value of [...releasesByValue.keys()].sort())
      addTo(valuesByRuns, runsOf(releases, releasesByValue.get(value) ?? []), JSON.parse(value) as Value);
    return Object.fromEntries(valuesByRuns);
  }

  const classHistory = (type: string): ClassHistory => ({
    properties: historyOf(({ classes }) => classes.get(type)?.properties ?? []),
    parameters: historyOf(({ classes }) => [classes.get(type)?.parameters].filter((names) => names !== undefined)),
  });
  const inAnyRelease = (namesIn: (module: ComponentModule) => Iterable<string>): string[] =>
    [...new Set([...modules.values()].flatMap((module) => [...namesIn(module)]))].sort();
  const values: unknown[] = [];
  const pack = packer(values);
  return {
    package: name,
    releases,
    oldestDash: historyOf(({ oldestDash }) => (oldestDash ? [oldestDash] : [])),
    undeclared: historyOf(({ undeclared }) => undeclared),
    otherNames: inAnyRelease(({ otherNames }) => otherNames),
    classes: Object.fromEntries(
      inAnyRelease(({ classes }) => classes.keys()).map((type) => [type, pack(classHistory(type))]),
    ),
    values,
  };
}
