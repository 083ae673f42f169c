import { posix } from "node:path";
import { cached } from "../../base/cached.ts";
import { diskFiles, listFolder, sourceFile } from "./disk-host.ts";
import type { DiskEntry, FileSystem } from "./file-system.ts";

/** What files would hold if they were saved, by path. A notebook's text is its JSON. */
export type UnsavedTexts = ReadonlyMap<string, string>;

export const BYTE_ORDER_MARK = "\ufeff";

/** The entries that the paths give each folder above them. */
export function entriesAbove(paths: Iterable<string>): Map<string, Map<string, DiskEntry>> {
  const folders = new Map<string, Map<string, DiskEntry>>();
  for (const path of paths) {
    for (let child = path; child !== "/"; child = posix.dirname(child)) {
      const [parent, name] = [posix.dirname(child), posix.basename(child)];
      const entries = folders.get(parent) ?? new Map<string, DiskEntry>();
      folders.set(parent, entries.set(name, { name, isFolder: child !== path, isLink: false }));
    }
  }
  return folders;
}

/** The disk as it would be with those texts saved, in new files and folders too. */
export function withUnsaved(texts: UnsavedTexts, cwd: string): FileSystem {
  const disk = diskFiles(cwd);
  const added = entriesAbove(texts.keys());
  const unsaved = cached((path) => {
    const text = texts.get(path);
    return text === undefined ? undefined : sourceFile(path, cwd, text.slice(Number(text.startsWith(BYTE_ORDER_MARK))));
  });
  return {
    exists: (path) => texts.has(path) || added.has(path) || disk.exists(path),
    read: (path) => unsaved(path) ?? disk.read(path),
    list(folder) {
      const entries = new Map(added.get(folder));
      if (entries.size === 0) return disk.list(folder);
      for (const entry of listFolder(folder)) entries.set(entry.name, entry);
      return [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    },
  };
}
