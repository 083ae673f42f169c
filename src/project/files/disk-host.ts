import fs, { type Stats } from "node:fs";
import { posix } from "node:path";
import type { Failure } from "../../model/diagnostic.ts";
import { relativePath } from "../../text/paths.ts";
import type { FolderEntry, SourceFile, SourceHost } from "../../text/source.ts";
import { decode } from "./encoding.ts";
import { readNotebook } from "./notebook.ts";
import { nativePath } from "./paths.ts";
import { causeOf } from "./system-error.ts";

const MEGABYTE = 1024 * 1024;
const MAX_FILE_MEGABYTES = 5;
/** A notebook holds its outputs too. */
const MAX_NOTEBOOK_MEGABYTES = 100;

export interface DiskHost extends SourceHost {
  /** The files among `pythonFiles` that were asked for and could not be read. */
  readonly failures: readonly Failure[];
}

/** Follows links; `undefined` for one that leads nowhere. */
export function statOf(path: string): Stats | undefined {
  try {
    return fs.statSync(nativePath(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** It throws when the folder cannot be read. */
export function readFolder(folder: string): (FolderEntry & { readonly isLink: boolean })[] {
  return fs
    .readdirSync(nativePath(folder), { withFileTypes: true })
    .flatMap((entry) => {
      const isLink = entry.isSymbolicLink();
      const target = isLink ? statOf(posix.join(folder, entry.name)) : entry;
      return target?.isFile() || target?.isDirectory()
        ? [{ name: entry.name, isFolder: target.isDirectory(), isLink }]
        : [];
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function listFolder(folder: string): FolderEntry[] {
  try {
    return readFolder(folder);
  } catch {
    return [];
  }
}

/** A text file in any encoding. It throws the reason why there is none. */
export function readText(path: string, maxMegabytes = MAX_FILE_MEGABYTES): string {
  const stats = fs.statSync(nativePath(path));
  // Reading a named pipe or a device may never end.
  if (!stats.isFile()) throw new Error("it is not a regular file");
  if (stats.size > maxMegabytes * MEGABYTE)
    throw new Error(`it is ${(stats.size / MEGABYTE).toFixed(1)} MB, and the limit is ${maxMegabytes} MB`);
  const text = decode(fs.readFileSync(nativePath(path)));
  if (text.includes("\0")) throw new Error("it is a binary file");
  return text;
}

function readSource(path: string): Pick<SourceFile, "text" | "cells"> {
  if (!path.endsWith(".ipynb")) return { text: readText(path) };
  const json = readText(path, MAX_NOTEBOOK_MEGABYTES);
  // Empty notebooks and Git LFS pointers are common, and hold no code.
  if (!json.trimStart().startsWith("{") && !json.includes('"cells"')) return { text: "", cells: [] };
  const notebook = readNotebook(json);
  if (notebook.text.length > MAX_FILE_MEGABYTES * MEGABYTE)
    throw new Error(`its code is over the limit of ${MAX_FILE_MEGABYTES} MB`);
  return notebook;
}

/** Files are read on first use, and named relative to `cwd`. */
export function diskHost(root: string, pythonFiles: readonly string[], cwd: string): DiskHost {
  const files = new Map<string, SourceFile | undefined>();
  const folders = new Map<string, readonly FolderEntry[]>();
  const listed = new Set(pythonFiles);
  const failures: Failure[] = [];

  function load(path: string): SourceFile | undefined {
    if (!listed.has(path) && !statOf(path)) return undefined;
    const name = relativePath(cwd, path);
    try {
      return { path, name, ...readSource(path) };
    } catch (error) {
      const message = `not checked: ${causeOf(error)}. To leave it out, add it to \`exclude\`.`;
      if (listed.has(path)) failures.push({ file: name, message });
      return undefined;
    }
  }

  return {
    root,
    pythonFiles,
    failures,
    read(path) {
      if (!files.has(path)) files.set(path, load(path));
      return files.get(path);
    },
    list(folder) {
      const entries = folders.get(folder) ?? listFolder(folder);
      folders.set(folder, entries);
      return entries;
    },
  };
}
