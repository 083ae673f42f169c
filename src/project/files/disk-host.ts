import type { DiskEntry, FileSystem } from "./file-system.ts";
import fs, { type Stats } from "node:fs";
import { posix } from "node:path";
import { cached } from "../../base/cached.ts";
import type { Failure } from "../../model/diagnostic.ts";
import { relativePath } from "../../text/paths.ts";
import type { SourceFile, SourceHost } from "../../text/source.ts";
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
export function readFolder(folder: string): DiskEntry[] {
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

export function listFolder(folder: string, list: FileSystem["list"] = readFolder): readonly DiskEntry[] {
  try {
    return list(folder);
  } catch {
    return [];
  }
}

/** Also for a folder that only the file system has, and not the disk. */
export function isFolderIn(system: FileSystem, path: string): boolean {
  return statOf(path)?.isDirectory() ?? listFolder(path, system.list).length > 0;
}

function assertSize(size: number, maxMegabytes: number): void {
  if (size > maxMegabytes * MEGABYTE)
    throw new Error(`it is ${(size / MEGABYTE).toFixed(1)} MB, and the limit is ${maxMegabytes} MB`);
}

function limitFor(path: string): number {
  return path.endsWith(".ipynb") ? MAX_NOTEBOOK_MEGABYTES : MAX_FILE_MEGABYTES;
}

/** The text of a file in any encoding. It throws the reason why there is none. */
export function decodeFile(path: string, bytes: Buffer, maxMegabytes = limitFor(path)): string {
  assertSize(bytes.length, maxMegabytes);
  const text = decode(bytes);
  if (text.includes("\0")) throw new Error("it is a binary file");
  return text;
}

export function readText(path: string, maxMegabytes = limitFor(path)): string {
  const stats = fs.statSync(nativePath(path));
  // Reading a named pipe or a device may never end.
  if (!stats.isFile()) throw new Error("it is not a regular file");
  assertSize(stats.size, maxMegabytes);
  return decodeFile(path, fs.readFileSync(nativePath(path)), maxMegabytes);
}

/** `saved` is what the file holds, decoded. */
export function sourceFile(path: string, cwd: string, saved: string): SourceFile {
  const names = { path, name: relativePath(cwd, path) };
  if (!path.endsWith(".ipynb")) return { ...names, text: saved };
  // Empty notebooks and Git LFS pointers are common, and hold no code.
  if (!saved.trimStart().startsWith("{") && !saved.includes('"cells"')) return { ...names, text: "", cells: [] };
  const notebook = readNotebook(saved);
  if (notebook.text.length > MAX_FILE_MEGABYTES * MEGABYTE)
    throw new Error(`its code is over the limit of ${MAX_FILE_MEGABYTES} MB`);
  return { ...names, ...notebook };
}

/** Files are named relative to `cwd`. */
export function diskFiles(cwd: string): FileSystem {
  return {
    exists: (path) => statOf(path) !== undefined,
    read: (path) => sourceFile(path, cwd, readText(path)),
    list: readFolder,
  };
}

/** Files are read on first use, and named relative to `cwd`. */
export function diskHost(root: string, pythonFiles: readonly string[], cwd: string, system = diskFiles(cwd)): DiskHost {
  const listed = new Set(pythonFiles);
  const failures: Failure[] = [];

  function load(path: string): SourceFile | undefined {
    if (!listed.has(path) && !system.exists(path)) return undefined;
    try {
      return system.read(path);
    } catch (error) {
      const message = `not checked: ${causeOf(error)}. To leave it out, add it to \`exclude\`.`;
      if (listed.has(path)) failures.push({ file: relativePath(cwd, path), message });
      return undefined;
    }
  }

  return { root, pythonFiles, failures, read: cached(load), list: cached((folder) => listFolder(folder, system.list)) };
}
