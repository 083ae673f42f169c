import { posix } from "node:path";
import { cachedByObject } from "../../base/cached.ts";
import type { SourceHost } from "../../text/source.ts";
import type { App } from "../../model/app.ts";
import type { ValueSummary } from "../../model/value-summary.ts";
import { ModuleIndex, textsOf } from "../python/index/module-index.ts";
import type { ProjectIndex } from "../python/index/project-index.ts";
import { lastNameOf } from "../python/syntax/accessors.ts";
import { walk } from "../python/syntax/walk.ts";

export type UnscriptedApp = Omit<App, "scripts">;

/** Ends the walk of a folder that links back to itself. */
const MAX_FOLDER_DEPTH = 12;

/** In the order in which Dash loads them: folders by their whole path, and each one's files by name. */
export function assetPaths(host: SourceHost, assetsFolder: string): string[] {
  const namesByFolder = new Map<string, string[]>();
  function walk(folder: string, depth: number): void {
    const names: string[] = [];
    namesByFolder.set(folder, names);
    for (const { name, isFolder } of host.list(folder)) {
      if (!isFolder && /\.m?js$/.test(name)) names.push(name);
      else if (isFolder && depth < MAX_FOLDER_DEPTH) walk(posix.join(folder, name), depth + 1);
    }
  }
  walk(assetsFolder, 0);
  return [...namesByFolder]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([folder, names]) => names.sort().map((name) => posix.join(folder, name)));
}

/** The values given to a setting, in the constructor or later. */
function settings(app: UnscriptedApp, name: string): ValueSummary[] {
  const assigned = app.assignments.filter((assignment) => assignment.name.replace(/^config\./, "") === name);
  return [app.options.get(name), ...assigned].flatMap((setting) => setting?.value ?? []);
}

function isEmpty(summary: ValueSummary): boolean {
  if (summary.kind === "list" || summary.kind === "tuple") return summary.exact && summary.items.length === 0;
  return summary.kind === "constant" && !summary.value;
}

/** What an unknown or foreign pattern may match is not surely loaded. */
function mayMatch(pattern: ValueSummary, name: string): boolean {
  if (isEmpty(pattern)) return false;
  if (pattern.kind === "list" || pattern.kind === "tuple")
    return !pattern.exact || pattern.items.some((item) => mayMatch(item, name));
  if (pattern.kind !== "constant") return true;
  try {
    return new RegExp(String(pattern.value), "u").test(name);
  } catch {
    return true;
  }
}

function loadsAssets(app: UnscriptedApp): boolean {
  const switches = settings(app, "include_assets_files");
  return app.className !== "DjangoDash" && switches.every((it) => it.kind === "constant" && it.value === true);
}

/** Whether Dash is sure to put an asset on the page. */
export function isLoaded(app: UnscriptedApp, path: string): boolean {
  const folders = posix.relative(app.assetsFolder ?? "/", path).split("/");
  const name = folders.pop() ?? "";
  return (
    loadsAssets(app) &&
    !settings(app, "assets_ignore").some((pattern) => mayMatch(pattern, name)) &&
    !settings(app, "assets_path_ignore").some((pattern) => folders.some((folder) => mayMatch(pattern, folder)))
  );
}

function mayHoldScript(template: ValueSummary, name: string): boolean {
  if (template.kind !== "constant") return true;
  const html = String(template.value);
  return /<script[^>]*\ssrc\b/i.test(html) || (/<script/i.test(html) && html.includes(name));
}

const SCRIPT_ADDERS = new Set(["_inline_scripts", "append_script", "interpolate_index"]);
const SCRIPT_WORD = /_inline_scripts|append_script|hooks|interpolate_index|\.m?js["']/;

/** Python that adds a script to the page in a way that is not modelled, or that may write one. */
const addsScript = cachedByObject(({ module, strings }: ModuleIndex): boolean => {
  if (!SCRIPT_WORD.test(module.file.text)) return false;
  let found = strings.some((node) => textsOf(node).some((text) => /\.m?js(["']|$)/.test(text)));
  walk(module.body, (node) => {
    const name = lastNameOf(node.kind === "function" ? node.name : node) ?? "";
    const isHook = node.kind === "attribute" && lastNameOf(node.object) === "hooks" && /^(script|index)$/.test(name);
    found ||= isHook || SCRIPT_ADDERS.has(name);
    return !found;
  });
  return found;
});

/** Whether the page may get a function from a script that is not among the assets that can be seen. */
export function mayComeFromElsewhere(index: ProjectIndex, app: UnscriptedApp, name: string): boolean {
  return (
    !app.entry ||
    app.assetsFolder === undefined ||
    !loadsAssets(app) ||
    !settings(app, "external_scripts").every(isEmpty) ||
    settings(app, "index_string").some((template) => mayHoldScript(template, name)) ||
    app.files.some((file) => addsScript(index.of(file)))
  );
}

/** A JavaScript build beside the assets writes files that are seldom committed. */
export function hasBuildStep(host: SourceHost, assetsFolder: string): boolean {
  for (let folder = posix.dirname(assetsFolder); folder.startsWith(host.root); folder = posix.dirname(folder)) {
    if (/"(?:build|bundle)[^"]*"\s*:/.test(host.read(posix.join(folder, "package.json"))?.text ?? "")) return true;
    if (folder === "/") break;
  }
  return false;
}
