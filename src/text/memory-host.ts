import { posix } from "node:path";
import type { FolderEntry, SourceFile, SourceHost } from "./source.ts";

/** A project held in memory. The keys of `texts` are paths relative to its root. */
export function memoryHost(texts: Readonly<Record<string, string>>, root = "/project"): SourceHost {
  const files = new Map<string, SourceFile>();
  const folders = new Map<string, Map<string, FolderEntry>>();
  for (const name of Object.keys(texts).sort()) {
    const path = posix.join(root, name);
    files.set(path, { path, name, text: texts[name] ?? "" });
    for (let child = path; child !== "/"; child = posix.dirname(child)) {
      const entries = folders.get(posix.dirname(child)) ?? new Map<string, FolderEntry>();
      entries.set(child, { name: posix.basename(child), isFolder: child !== path });
      folders.set(posix.dirname(child), entries);
    }
  }
  return {
    root,
    pythonFiles: [...files.keys()].filter((path) => path.endsWith(".py") && !path.includes("/site-packages/")),
    read: (path) => files.get(path),
    list: (folder) => [...(folders.get(folder)?.values() ?? [])],
  };
}
