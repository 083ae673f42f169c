// For paths written like `SourceFile.path`. Those of `node:path` normalise each time, which shows in a large project.
import { posix } from "node:path";

/** `name` is one entry of the folder. */
export function pathIn(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(pathIn(folder, ""));
}

/** What belongs to the innermost of the folders that hold the path. */
export function innermost<Item>(byFolder: ReadonlyMap<string, Item>, path: string): Item | undefined {
  const around = [...byFolder].filter(([folder]) => isWithin(folder, path));
  return around.sort(([a], [b]) => b.length - a.length)[0]?.[1];
}

export function relativePath(folder: string, path: string): string {
  const isPlainlyInside = path.startsWith(folder) && path[folder.length] === "/" && !/\/[./]|\/$/.test(path);
  return isPlainlyInside ? path.slice(folder.length + 1) : posix.relative(folder, path);
}

/** A folder and those above it, as far as the root. */
export function foldersUpTo(root: string, folder: string): string[] {
  const above = posix.dirname(folder);
  return folder === root || above === folder || !folder.startsWith(root)
    ? [folder]
    : [folder, ...foldersUpTo(root, above)];
}
