import { realpathSync } from "node:fs";
import { sep } from "node:path";
import { pathIn } from "../../text/paths.ts";
import { type FolderEntry, isPythonPath } from "../../text/source.ts";
import { diskFiles, statOf } from "./disk-host.ts";
import { type IgnoreFiles, ignoreFilesAbove, isIgnored, withIgnoreFile } from "./git-ignore.ts";
import { JOURNAL_NAME } from "./journal.ts";
import { nativePath } from "./paths.ts";
import { CONFIG_NAMES } from "./project-root.ts";
import { causeOf } from "./system-error.ts";

/** Hidden folders are skipped too, among them `.git`, `.tox` and `.ipynb_checkpoints`. */
const SKIPPED_FOLDERS = new Set([
  "node_modules",
  "site-packages",
  "dist-packages",
  "__pycache__",
  "__pypackages__",
  "venv",
]);

export interface Discovery {
  /** Sorted. */
  readonly files: readonly string[];
  /** The files that may hold a config. */
  readonly configs: readonly string[];
  /** The folders in which a run is writing, or was when it was stopped. */
  readonly journalFolders: readonly string[];
  readonly unreadable: readonly { readonly path: string; readonly cause: string }[];
}

function isEnvironment(entries: readonly FolderEntry[]): boolean {
  return entries.some(({ name }) => name === "pyvenv.cfg" || name === "conda-meta");
}

/** The Python files and notebooks below those folders. */
export function discover(
  starts: readonly string[],
  root: string,
  isExcluded: (path: string) => boolean,
  system = diskFiles(root),
): Discovery {
  const files = new Set<string>();
  const unreadable: { path: string; cause: string }[] = [];
  const configs: string[] = [];
  const journalFolders: string[] = [];
  const visited = new Set<string>();
  // Linked folders wait, so that a folder with two names is known by its real one.
  const pending = starts.map((folder): [string, IgnoreFiles] => [folder, ignoreFilesAbove(folder, root, system)]);

  function visit(folder: string, outer: IgnoreFiles): void {
    try {
      // A folder that holds only unsaved files is not on the disk.
      const real = statOf(folder) ? realpathSync.native(nativePath(folder)) : nativePath(folder);
      if (visited.has(real)) return;
      visited.add(real);
      const entries = system.list(folder);
      // `python -m venv .` makes the project itself an environment, and its packages are in `site-packages`.
      if (isEnvironment(entries) && !starts.includes(folder)) return;
      const ignoreFiles = entries.some(({ name }) => name === ".gitignore")
        ? withIgnoreFile(outer, folder, system)
        : outer;
      for (const { name, isFolder, isLink } of entries) {
        if (CONFIG_NAMES.includes(name)) configs.push(pathIn(folder, name));
        if (name === JOURNAL_NAME) journalFolders.push(folder);
        if (name.startsWith(".") || (isFolder ? SKIPPED_FOLDERS.has(name) : !isPythonPath(name))) continue;
        const path = pathIn(folder, name);
        if (isExcluded(path) || isIgnored(ignoreFiles, path, isFolder)) continue;
        if (!isFolder) files.add(path);
        else if (!isLink) visit(path, ignoreFiles);
        else if (!leadsUp(path, real)) pending.push([path, ignoreFiles]);
      }
    } catch (error) {
      unreadable.push({ path: folder, cause: causeOf(error) });
    }
  }

  for (const [folder, ignoreFiles] of pending) visit(folder, ignoreFiles);
  return { files: [...files].sort(), configs, journalFolders, unreadable };
}

/** A link to a folder above would bring in the project's neighbours, or the whole disk. */
function leadsUp(link: string, realFolder: string): boolean {
  return realFolder.startsWith(realpathSync.native(nativePath(link)).replace(/[\\/]?$/, sep));
}
