import { realpathSync } from "node:fs";
import { posix } from "node:path";
import { cached } from "../../base/cached.ts";
import { isWithin } from "../../text/paths.ts";
import type { SourceFile } from "../../text/source.ts";
import { diskFiles, listFolder, sourceFile, decodeFile, statOf } from "./disk-host.ts";
import type { DiskEntry, FileSystem } from "./file-system.ts";
import { nativePath, portablePath } from "./paths.ts";
import type { RevisionChanges } from "./revision.ts";
import { entriesAbove } from "./unsaved.ts";

const MAX_LINKS = 8;

/** The disk with a revision's changes undone. What Git does not track, such as an ignored file, is as it is today. */
export function earlierFiles({ top, files: changes }: RevisionChanges, cwd: string): FileSystem {
  const disk = diskFiles(cwd);
  const restored = entriesAbove([...changes.keys()].filter((path) => changes.get(path)));
  const touched = new Map([...entriesAbove(changes.keys())].filter(([folder]) => isWithin(top, folder)));
  const realPath = cached((path): string =>
    statOf(path) || path === "/" ? portablePath(realpathSync(nativePath(path)), "/") : placeOf(path),
  );

  /** With the links among its folders followed, but not its own. */
  function placeOf(path: string): string {
    return posix.join(realPath(posix.dirname(path)), posix.basename(path));
  }

  /** Where a file's content was kept. */
  function origin(path: string, links = 0): string {
    const place = placeOf(path);
    if (!changes.has(place)) return realPath(path);
    const earlier = changes.get(place);
    if (!earlier?.isLink || links === MAX_LINKS) return place;
    return origin(posix.resolve(posix.dirname(place), String(earlier.bytes())), links + 1);
  }

  const entriesOf = cached((folder): readonly DiskEntry[] => {
    const entries = new Map(listFolder(folder).map((entry) => [entry.name, entry]));
    for (const name of touched.get(folder)?.keys() ?? []) {
      const [path, earlier] = [posix.join(folder, name), restored.get(folder)?.get(name)];
      if (earlier && (!earlier.isFolder || !entries.get(name)?.isFolder) && !isLinkToFolder(path))
        entries.set(name, earlier);
      else if (!earlier && (changes.has(path) || entriesOf(path).every(isLeftover))) entries.delete(name);
    }
    return [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  });

  function isLinkToFolder(path: string): boolean {
    return changes.get(path)?.isLink === true && statOf(path)?.isDirectory() === true;
  }

  function exists(path: string): boolean {
    const place = placeOf(path);
    const folder = posix.dirname(place);
    if (isWithin(top, folder) && folder !== place && !exists(folder)) return false;
    return touched.has(folder)
      ? entriesOf(folder).some(({ name }) => name === posix.basename(place))
      : disk.exists(path);
  }

  function read(path: string): SourceFile {
    if (!exists(path)) throw new Error("it is not in that revision");
    const earlier = changes.get(origin(path));
    return earlier
      ? sourceFile(path, cwd, decodeFile(path, earlier.bytes()))
      : { ...disk.read(origin(path)), path, name: posix.relative(cwd, path) };
  }

  return {
    exists,
    read,
    list: (folder) => (touched.has(realPath(folder)) ? entriesOf(realPath(folder)) : disk.list(folder)),
  };
}

/** A folder that a branch added has these too once its code has run. */
function isLeftover({ name }: DiskEntry): boolean {
  return name === "__pycache__";
}
