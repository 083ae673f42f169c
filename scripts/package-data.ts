// Writes the bundled lists of releases and tables of component properties, from the packages on PyPI.
// Usage: npx tsx scripts/package-data.ts [CACHE_FOLDER], with pip and uv on PATH.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { ComponentTable } from "../src/analyze/environment/bundled-components.ts";
import { compareReleases } from "../src/model/release.ts";
import { type Classes, classesIn, componentTable } from "./package-data/component-table.ts";
import { installRelease, pinnedRelease, publishedReleases } from "./package-data/pypi.ts";

interface Package {
  readonly oldest: string;
  /** Its modules of components. */
  readonly modules: readonly string[];
  /** Its pre-releases were in wide use, with properties that no final release has. */
  readonly prereleases?: true;
}

const PACKAGES: Readonly<Record<string, Package>> = {
  dash: { oldest: "1.0", modules: ["dash.html", "dash.dcc", "dash.dash_table"] },
  "dash-relay": { oldest: "1.0", modules: [] },
  "dash-extensions": { oldest: "0.0.20", modules: [] },
  weaverlet: { oldest: "0.2", modules: [] },
  "dash-bootstrap-components": { oldest: "0.7", modules: ["dash_bootstrap_components"] },
  "dash-mantine-components": { oldest: "0.6", modules: ["dash_mantine_components"], prereleases: true },
  "dash-ag-grid": { oldest: "2.0", modules: ["dash_ag_grid"], prereleases: true },
  "dash-daq": { oldest: "0.3.1", modules: ["dash_daq"] },
  "dash-leaflet": { oldest: "0.1", modules: ["dash_leaflet"] },
  "dash-cytoscape": { oldest: "0.1.1", modules: ["dash_cytoscape"] },
};

/** Dash 1 pinned its components as packages of their own. */
const DASH_1_PACKAGES: Readonly<Record<string, string>> = {
  "dash.html": "dash-html-components",
  "dash.dcc": "dash-core-components",
  "dash.dash_table": "dash-table",
};

const root = fileURLToPath(new URL("..", import.meta.url));
const cache = process.argv[2] ?? join(root, ".cache/packages");

function moduleFolder(name: string, release: string, module: string): string | undefined {
  const folder = installRelease(cache, name, release);
  const separate = compareReleases(release, "2") < 0 ? DASH_1_PACKAGES[module] : undefined;
  if (!folder || !separate) return folder && join(folder, ...module.split("."));
  const pinned = pinnedRelease(folder, separate);
  return pinned && moduleFolder(separate, pinned, separate.replaceAll("-", "_"));
}

function tableOf(name: string, releases: readonly string[], module: string): ComponentTable {
  const classesByRelease = new Map<string, Classes>();
  for (const release of releases.toReversed()) {
    const folder = moduleFolder(name, release, module);
    const classes = folder ? classesIn(folder) : undefined;
    if (classes?.size) classesByRelease.set(release, classes);
    else console.error(`${module} ${release} has no generated classes`);
  }
  return componentTable(name, classesByRelease);
}

function write(name: string, data: object): void {
  writeFileSync(join(root, "src/analyze/environment", name), `${JSON.stringify(data, undefined, 2)}\n`);
}

const releaseLists: Record<string, string> = {};
const tables: Record<string, ComponentTable> = {};
for (const [name, { oldest, modules, prereleases }] of Object.entries(PACKAGES)) {
  const releases = publishedReleases(name, oldest);
  const finals = releases.filter((release) => /^[\d.]+$/.test(release));
  releaseLists[name] = finals.join(" ");
  for (const module of modules) tables[module] = tableOf(name, prereleases ? releases : finals, module);
}
write("releases.json", releaseLists);
write("components.json", tables);
