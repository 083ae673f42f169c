// For paths written like `SourceFile.path`. Those of `node:path` normalise each time, which shows in a large project.
import { posix } from "node:path";

/** `name` is one entry of the folder. */
export function pathIn(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(pathIn(folder, ""));
}

export function relativePath(folder: string, path: string): string {
  const isPlainlyInside = path.startsWith(folder) && path[folder.length] === "/" && !/\/[./]|\/$/.test(path);
  return isPlainlyInside ? path.slice(folder.length + 1) : posix.relative(folder, path);
}
