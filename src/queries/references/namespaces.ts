import { posix } from "node:path";
import type { Project } from "../../analyze/project.ts";
import { cachedByObject } from "../../base/cached.ts";
import { addTo } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import { pathIn } from "../../text/paths.ts";
import type { SourceFile, SourceHost } from "../../text/source.ts";

/** The code within which one id means one component: an app, its assets, and the Dash code near it that it is not seen to run. */
export interface Namespace {
  readonly apps: readonly App[];
  readonly files: readonly SourceFile[];
  /** Scripts and stylesheets. */
  readonly assets: readonly SourceFile[];
}

/** Loose code that is as near to more apps than this is one more example among them. */
const MAX_OWNERS = 4;
const MAX_FOLDER_DEPTH = 12;
const VENDORED = /[.-]min\.\w+$|^node_modules$/;

function assetsIn(host: SourceHost, folder: string, depth = 0): SourceFile[] {
  return host.list(folder).flatMap(({ name, isFolder }) => {
    if (VENDORED.test(name)) return [];
    if (isFolder) return depth < MAX_FOLDER_DEPTH ? assetsIn(host, pathIn(folder, name), depth + 1) : [];
    return /\.(m?js|css)$/.test(name) ? (host.read(pathIn(folder, name)) ?? []) : [];
  });
}

function foldersAbove(path: string): string[] {
  const folder = posix.dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

/** Finds the apps whose entry shares the deepest folder with a file. */
function ownerFinder(apps: readonly App[]): (file: SourceFile) => readonly App[] {
  const below = new Map<string, App[]>();
  for (const app of apps) for (const folder of app.entry ? foldersAbove(app.entry.path) : []) addTo(below, folder, app);
  return (file) => {
    const near = foldersAbove(file.path).flatMap((folder) => (below.has(folder) ? [below.get(folder)] : []))[0] ?? [];
    const running = near.filter(({ files }) => files.includes(file));
    if (running.length > 0) return running;
    return near.length > MAX_OWNERS ? [] : near;
  };
}

export const namespacesOf = cachedByObject(({ apps, dashFiles, host }: Project): readonly Namespace[] => {
  const ownersOf = ownerFinder(apps);
  const members = new Map<App, App[]>();
  for (const app of apps) {
    const owners = app.entry ? [] : ownersOf(app.span.file);
    for (const owner of owners.length > 0 ? owners : [app]) addTo(members, owner, app);
  }
  const run = new Set(apps.flatMap(({ files }) => files));
  const loose = new Map<App, SourceFile[]>();
  for (const file of dashFiles) if (!run.has(file)) for (const owner of ownersOf(file)) addTo(loose, owner, file);
  return Array.from(members, ([owner, group]) => ({
    apps: group,
    files: [...new Set([...group.flatMap(({ files }) => files), ...(loose.get(owner) ?? [])])],
    assets: owner.assetsFolder === undefined ? [] : assetsIn(host, owner.assetsFolder),
  }));
});
