// Writes the bundled lists of releases, API history and tables of components, from the packages on PyPI.
// Usage: npx tsx scripts/package-data.ts [CACHE_FOLDER], with python3, pip, uv and Chromium on PATH.
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { TABLES_FOLDER } from "../src/analyze/environment/component-table.ts";
import { compareReleases } from "../src/model/release.ts";
import { apiHistory } from "./package-data/api-history.ts";
import { type ComponentModule, readModule } from "./package-data/component-module.ts";
import { tableOf } from "./package-data/component-table.ts";
import { installRelease, oldestAllowed, publishedReleases } from "./package-data/pypi.ts";

interface Package {
  readonly oldest: string;
  /** Its modules of components. */
  readonly modules: readonly string[];
  /** Its pre-releases were in wide use, with properties that no final release has. */
  readonly prereleases?: true;
  /** `unavailable-api` judges its names and keywords. */
  readonly hasHistory?: true;
}

const PACKAGES: Readonly<Record<string, Package>> = {
  dash: { oldest: "1.0", modules: ["dash.html", "dash.dcc", "dash.dash_table"], hasHistory: true },
  "dash-relay": { oldest: "1.0", modules: [], hasHistory: true },
  "dash-extensions": { oldest: "0.0.20", modules: ["dash_extensions"], prereleases: true },
  weaverlet: { oldest: "0.2", modules: [] },
  "dash-bootstrap-components": { oldest: "0.7", modules: ["dash_bootstrap_components"] },
  "dash-mantine-components": { oldest: "0.6", modules: ["dash_mantine_components"], prereleases: true },
  "dash-ag-grid": { oldest: "2.0", modules: ["dash_ag_grid"], prereleases: true },
  "dash-daq": { oldest: "0.3.1", modules: ["dash_daq"] },
  "dash-leaflet": { oldest: "0.1", modules: ["dash_leaflet"] },
  "dash-cytoscape": { oldest: "0.1.1", modules: ["dash_cytoscape"] },
  "dash-iconify": { oldest: "0.1", modules: ["dash_iconify"] },
  "feffery-antd-components": { oldest: "0.2", modules: ["feffery_antd_components"] },
};

/** Bundles are loaded beside this release's React and renderer. */
const RENDERER_RELEASE = "4.5.2";

/** Dash 1 pinned its components as packages of their own. */
const DASH_1_PACKAGES: Readonly<Record<string, string>> = {
  "dash.html": "dash-html-components",
  "dash.dcc": "dash-core-components",
  "dash.dash_table": "dash-table",
};

const source = fileURLToPath(new URL("../src", import.meta.url));
const tables = join(source, "analyze/environment", TABLES_FOLDER);
const cache = resolve(process.argv[2] ?? join(source, "../.cache/packages"));

/** The folder of each release that installs, oldest first. */
function install(name: string, releases: readonly string[]): Map<string, string> {
  const folders = releases.toReversed().map((release) => [release, installRelease(cache, name, release)] as const);
  return new Map(folders.flatMap(([release, folder]) => (folder ? [[release, folder]] : [])));
}

function moduleFolder(folder: string, release: string, module: string): string | undefined {
  const separate = compareReleases(release, "2") < 0 ? DASH_1_PACKAGES[module] : undefined;
  if (!separate) return join(folder, ...module.split("."));
  const pinned = oldestAllowed(folder, separate);
  const installed = pinned && installRelease(cache, separate, pinned);
  return installed && join(installed, separate.replaceAll("-", "_"));
}

async function writeTable(name: string, module: string, folders: ReadonlyMap<string, string>): Promise<void> {
  const renderer = join(installRelease(cache, "dash", RENDERER_RELEASE) ?? "", "dash");
  const modules = new Map<string, ComponentModule>();
  for (const [release, folder] of folders) {
    const inner = moduleFolder(folder, release, module);
    const found = inner && (await readModule(inner, oldestAllowed(folder, "dash"), renderer));
    if (found) modules.set(release, found);
    else console.error(`${module} ${release} has no generated classes`);
  }
  writeFileSync(join(tables, `${module}.json`), `${JSON.stringify(tableOf(name, modules))}\n`);
}

function write(path: string, data: object): void {
  writeFileSync(join(source, path), `${JSON.stringify(data, undefined, 2)}\n`);
}

const releaseLists: Record<string, string> = {};
const histories: Record<string, Record<string, string>> = {};
mkdirSync(tables, { recursive: true });
for (const [name, { oldest, modules, prereleases, hasHistory }] of Object.entries(PACKAGES)) {
  const releases = publishedReleases(name, oldest);
  const finals = releases.filter((release) => /^[\d.]+$/.test(release));
  releaseLists[name] = finals.join(" ");
  if (hasHistory) histories[name] = apiHistory(name, install(name, finals));
  for (const module of modules) await writeTable(name, module, install(name, prereleases ? releases : finals));
}
write("analyze/environment/releases.json", releaseLists);
write("model/api-history.json", histories);
// The browser would keep the process alive.
process.exit();
