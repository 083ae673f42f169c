// Metadata does not say what Dash checks: a bundle may have lost its `propTypes`, or carry ones that accept anything.
// So each bundle is loaded in Chromium, with a `PropTypes` that records what it is asked for.
import { buildSync } from "esbuild";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import type { PropertyType } from "../../src/model/property.ts";
import { newPage } from "../../test/live/support/browser.ts";

/** By property. */
export type ClassTypes = Readonly<Record<string, PropertyType | undefined>>;
/** By class, for those that have `propTypes`. */
type ModuleTypes = Readonly<Record<string, ClassTypes | undefined>>;

const recorder = buildSync({
  entryPoints: [fileURLToPath(new URL("record-prop-types.ts", import.meta.url))],
  bundle: true,
  write: false,
}).outputFiles[0]?.text;

/** The modules of `dash` have kept the names of their old packages in the browser. */
const NAMESPACES: Readonly<Record<string, string>> = { html: "dash_html_components", dcc: "dash_core_components" };

function scriptsOf(folder: string, paths: readonly string[], namespace: string): string[] {
  const bundle = new RegExp(`^(${namespace}(-[\\w-]*shared|\\.min)?|bundle)\\.js$`);
  // Some packages ship this file without telling Dash of it.
  const servesPropTypes = /^[^#\n]*proptypes\.js/m.test(readFileSync(join(folder, "__init__.py"), "utf8"));
  const scripts = [
    ...paths.filter((path) => bundle.test(basename(path))),
    ...(servesPropTypes ? ["proptypes.js"] : []),
  ];
  return scripts.map((path) => join(folder, path));
}

const RENDERER_SCRIPTS = [
  "deps/polyfill@7.12.1.min.js",
  "deps/react@18.2.0.min.js",
  "deps/react-dom@18.2.0.min.js",
  "dash-renderer/build/dash_renderer.min.js",
];

let tab: Promise<Page> | undefined;

async function record(scripts: readonly string[], folder: string, namespace: string): Promise<ModuleTypes | undefined> {
  const html = join(folder, "record.html");
  const tags = scripts.map((path) => `<script src="${pathToFileURL(path).href}"></script>`);
  writeFileSync(html, `<meta charset="utf-8"><body><script>${recorder}</script>${tags.join("")}`);
  const page = await (tab ??= newPage());
  await page.goto(pathToFileURL(html).href, { timeout: 0 });
  const types = await page.evaluate<string | undefined>(`JSON.stringify(recordedTypes("${namespace}"))`);
  return types === undefined ? undefined : (JSON.parse(types) as ModuleTypes);
}

/** The `propTypes` of a module's classes. `paths` are its files, and the answer is kept among them. */
export async function checkedTypesIn(folder: string, paths: readonly string[], renderer: string): Promise<ModuleTypes> {
  const kept = join(folder, "checked-types.json");
  if (existsSync(kept)) return JSON.parse(readFileSync(kept, "utf8")) as ModuleTypes;
  const namespace = NAMESPACES[basename(folder)] ?? basename(folder);
  const scripts = [...RENDERER_SCRIPTS.map((path) => join(renderer, path)), ...scriptsOf(folder, paths, namespace)];
  const types = await record(scripts, folder, namespace);
  if (types) writeFileSync(kept, JSON.stringify(types));
  else console.error(`The bundle in ${folder} does not load, so none of its types counts as checked.`);
  return types ?? {};
}
