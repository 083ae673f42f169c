import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { aliasesIn, generatedProperties } from "../../src/analyze/environment/component-class.ts";
import type { ComponentTable } from "../../src/analyze/environment/bundled-components.ts";

/** Properties by class name. */
export type Classes = ReadonlyMap<string, readonly string[]>;

export function classesIn(folder: string): Classes {
  const classes = new Map<string, string[]>();
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  for (const path of paths.filter((name) => name.endsWith(".py"))) {
    const type = basename(path, ".py");
    const properties = generatedProperties(readFileSync(join(folder, path), "utf8"), type);
    if (properties) classes.set(type, properties);
  }
  const exports = existsSync(join(folder, "__init__.py")) ? readFileSync(join(folder, "__init__.py"), "utf8") : "";
  for (const [alias, type] of aliasesIn(exports)) {
    const properties = classes.get(type);
    if (properties) classes.set(alias, properties);
  }
  return classes;
}

/** `1.0.0-1.2.1,2.0.0-`: the runs of releases that have something. A run that lasts has no end. */
function runsOf(releases: readonly string[], has: readonly boolean[]): string {
  return releases
    .flatMap((release, index) => {
      if (!has[index] || has[index - 1]) return [];
      const end = has.indexOf(false, index);
      return [`${release}-${end < 0 ? "" : (releases[end - 1] ?? "")}`];
    })
    .join(",");
}

/** `classesByRelease` goes from the oldest release to the newest. */
export function componentTable(name: string, classesByRelease: ReadonlyMap<string, Classes>): ComponentTable {
  const releases = [...classesByRelease.keys()];
  const history = [...classesByRelease.values()];
  const components: Record<string, Record<string, string>> = {};
  for (const type of [...new Set(history.flatMap((classes) => [...classes.keys()]))].sort()) {
    const groups: Record<string, string> = (components[type] = {});
    for (const property of [...new Set(history.flatMap((classes) => classes.get(type) ?? []))].sort()) {
      const has = history.map((classes) => classes.get(type)?.includes(property) ?? false);
      const runs = runsOf(releases, has);
      groups[runs] = groups[runs] ? `${groups[runs]} ${property}` : property;
    }
  }
  return { package: name, releases: releases.join(" "), components };
}
