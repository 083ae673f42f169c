import type { Command } from "commander";
import { note } from "./output.ts";
import { progressLine } from "./progress.ts";
import { openWorkspace, type ProjectOptions, type Workspace } from "../project/workspace.ts";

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
    .option("--entries <FILES>", "the modules that start the apps, in place of those found", commaList)
    .option("--source-roots <FOLDERS>", "more folders to import from", commaList)
    .option("--dash-version <VERSION>", "the project's version of Dash, in place of the one found")
    .option("--relay-version <VERSION>", "the project's version of dash-relay, in place of the one found")
    .optionsGroup("Options:");
}

/** Opens the project that a command's paths and flags name, with a progress line on a terminal. */
export async function openProject(
  paths: readonly string[],
  flags: ProjectOptions & { readonly quiet?: boolean },
): Promise<Workspace> {
  const progress = progressLine();
  const onProgress = flags.quiet ? undefined : progress.show;
  const workspace = await openWorkspace(paths, { ...flags, onProgress }).finally(progress.clear);
  for (const name of flags.quiet ? [] : workspace.unusedConfigs)
    note(`note: ${name} is not used, since a run has one config: the nearest above its paths.`);
  return workspace;
}
