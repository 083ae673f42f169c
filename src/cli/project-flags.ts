import { posix } from "node:path";
import type { Command } from "commander";
import { UsageError } from "../base/usage-error.ts";
import { recover } from "../project/files/journal.ts";
import { nativePath, portablePath } from "../project/files/paths.ts";
import { causeOf } from "../project/files/system-error.ts";
import { openWorkspace, type ProjectOptions, type Workspace } from "../project/workspace.ts";
import { note } from "./output.ts";
import { progressLine } from "./progress.ts";

/** For a flag that takes a list: with commas, or given several times. A comma in a glob's braces stays. */
export function commaList(value: string, earlier: readonly string[] = []): string[] {
  const items = value.split(/,(?![^{]*\})/).map((item) => item.trim());
  return [...earlier, ...items.filter((item) => item !== "")];
}

/** Adds the paths and the flags that say which project to read. */
export function addProjectFlags(command: Command): Command {
  return command
    .argument("[PATH...]", "files and folders (default: the working directory)")
    .optionsGroup("Project:")
    .option("--config <FILE>", "use this config in place of the nearest one")
    .option("--no-config", "use no config")
    .option("--exclude <GLOBS>", "leave these files and folders out", commaList)
    .option("--extend-exclude <GLOBS>", "leave these out too, beside those that the config names", commaList)
    .option("--entries <FILES>", "the modules that start the apps, in place of those found", commaList)
    .option("--source-roots <FOLDERS>", "more folders to import from", commaList)
    .option("--dash-version <VERSION>", "the project's version of Dash, in place of the one found")
    .option("--relay-version <VERSION>", "the project's version of dash-relay, in place of the one found")
    .optionsGroup("Options:");
}

/** Says which files it has put back, and whether there were any. */
function undoStoppedWrites({ journalFolders, cwd }: Workspace): boolean {
  const restored = journalFolders.flatMap((folder) => {
    try {
      return recover(nativePath(folder));
    } catch (error) {
      throw new UsageError(`cannot undo an earlier write in ${posix.relative(cwd, folder) || "."}: ${causeOf(error)}.`);
    }
  });
  const names = restored.map((path) => posix.relative(cwd, portablePath(path, "/")));
  if (names.length > 0)
    note(`note: an earlier run was stopped while it wrote. Its changes to ${names.join(", ")} are undone.`);
  return names.length > 0;
}

/** Opens the project that a command's paths and flags name, with a progress line on a terminal. */
export async function openProject(
  paths: readonly string[],
  flags: ProjectOptions & { readonly quiet?: boolean },
): Promise<Workspace> {
  const progress = progressLine();
  const onProgress = flags.quiet ? undefined : progress.show;
  const workspace = await openWorkspace(paths, { ...flags, onProgress }).finally(progress.clear);
  if (undoStoppedWrites(workspace)) return openProject(paths, flags);
  for (const name of flags.quiet ? [] : workspace.unusedConfigs)
    note(`note: ${name} is not used, since a run has one config: the nearest above its paths.`);
  return workspace;
}
