import { posix } from "node:path";
import ignore, { type Ignore } from "ignore";
import { relativePath } from "../../text/paths.ts";
import type { FileSystem } from "./file-system.ts";
import { foldersUpFrom } from "./paths.ts";
import { repositoryTop } from "./project-root.ts";

/** The ignore files that bear on a folder, outermost first. */
export type IgnoreFiles = readonly { readonly folder: string; readonly patterns: Ignore }[];

export function withIgnoreFile(
  outer: IgnoreFiles,
  folder: string,
  system: FileSystem,
  name = ".gitignore",
): IgnoreFiles {
  try {
    return [
      ...outer,
      {
        folder,
        patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(
          system.read(posix.join(folder, name)).text,
        ),
      },
    ];
  } catch {
    // Git also goes on without an ignore file that it cannot read.
    return outer;
  }
}

export function isIgnored(files: IgnoreFiles, path: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of files.toReversed()) {
    const { ignored, unignored } = patterns.test(relativePath(folder, path) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Those from the top of the repository down to `start`'s parent, but for any that ignores `start` itself. */
export function ignoreFilesAbove(start: string, root: string, system: FileSystem): IgnoreFiles {
  const upwards = foldersUpFrom(start);
  const top = repositoryTop(start) ?? root;
  return upwards
    .slice(1, upwards.indexOf(top) + 1)
    .reduceRight(
      (outer, folder) => withIgnoreFile(outer, folder, system),
      withIgnoreFile([], top, system, ".git/info/exclude"),
    )
    .filter((file) => file.folder === start || !isIgnored([file], start, true));
}
