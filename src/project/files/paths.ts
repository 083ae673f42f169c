import path, { posix, type PlatformPath } from "node:path";
import { isWithin } from "../../text/paths.ts";

/** A path of this system, written like `SourceFile.path`. */
export function portablePath(native: string, cwd: string, system: PlatformPath = path): string {
  const absolute = system.resolve(cwd, native);
  if (system.sep === "/") return absolute;
  const slashed = absolute.replaceAll("\\", "/").replace(/\/$/, "");
  // A share keeps a mark, since POSIX path functions would fold its two slashes into one.
  return slashed.startsWith("//")
    ? `/UNC${slashed.slice(1)}`
    : `/${slashed.charAt(0).toUpperCase()}${slashed.slice(1)}`;
}

export function nativePath(portable: string, system: PlatformPath = path): string {
  if (system.sep === "/") return portable;
  const slashed = portable.startsWith("/UNC/") ? `/${portable.slice("/UNC".length)}` : portable.slice(1);
  return slashed.replace(/^[A-Z]:$/, "$&/").replaceAll("/", "\\");
}

/** The folder and those above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const parent = posix.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

export function commonFolder(folders: readonly string[]): string {
  return foldersUpFrom(folders[0] ?? "/").find((above) => folders.every((folder) => isWithin(above, folder))) ?? "/";
}
