import { statSync } from "node:fs";
import { posix } from "node:path";
import { analyze } from "../analyze/index.ts";
import type { AnalyzeOptions } from "../analyze/options.ts";
import type { Project } from "../analyze/project.ts";
import { UsageError } from "../base/usage-error.ts";
import type { Policy } from "../check/policy.ts";
import type { Failure } from "../model/diagnostic.ts";
import { isWithin } from "../text/paths.ts";
import { isPythonPath, type SourceFile } from "../text/source.ts";
import { type ConfigFile, findConfig, holdsSettings, readConfig } from "./config/config-file.ts";
import { type Configuration, resolveSettings } from "./config/resolve.ts";
import { type Settings, settingsFromFlags } from "./config/settings.ts";
import { discover } from "./files/discover.ts";
import { diskHost, listFolder } from "./files/disk-host.ts";
import type { FileSystem } from "./files/file-system.ts";
import { withUnsaved } from "./files/unsaved.ts";
import { commonFolder, nativePath, portablePath } from "./files/paths.ts";
import { projectRoot } from "./files/project-root.ts";
import { causeOf } from "./files/system-error.ts";

export interface ProjectOptions extends Settings {
  /** A config file to use in place of the nearest one, or `false` for none. */
  readonly config?: string | false;
  /** What paths are relative to. By default, the working directory. */
  readonly cwd?: string;
  /** What files would hold if they were saved, such as an editor's buffers. They need not be on the disk. */
  readonly texts?: Readonly<Record<string, string>>;
  readonly onProgress?: (file: SourceFile) => void;
}

/** A project on disk, analysed under its settings. */
export interface Workspace extends Configuration {
  readonly project: Project;
  /** What could not be read or analysed, `project.failures` among it. */
  readonly failures: readonly Failure[];
  /** Other configs among the checked files. A run has only one. */
  readonly unusedConfigs: readonly string[];
  /** Folders in which another run is writing, or was when it was stopped. */
  readonly journalFolders: readonly string[];
  readonly cwd: string;
}

interface NamedPath {
  readonly path: string;
  readonly isFolder: boolean;
  /** Itself, or the one that holds it. */
  readonly folder: string;
}

function targetOf(written: string, cwd: string, system: FileSystem): NamedPath {
  const path = portablePath(written, nativePath(cwd));
  let isFolder: boolean;
  try {
    isFolder = statSync(nativePath(path)).isDirectory();
  } catch (error) {
    if (!system.exists(path)) throw new UsageError(`cannot read ${written}: ${causeOf(error)}.`);
    isFolder = listFolder(path, system.list).length > 0;
  }
  if (!isFolder && !isPythonPath(path))
    throw new UsageError(`${written} is not a Python file, a notebook or a folder.`);
  return { path, isFolder, folder: isFolder ? path : posix.dirname(path) };
}

function configFor(
  targets: readonly NamedPath[],
  { config }: ProjectOptions,
  cwd: string,
  system: FileSystem,
): ConfigFile | undefined {
  if (config === undefined) return findConfig(commonFolder(targets.map(({ folder }) => folder)), cwd, system);
  return config === false ? undefined : readConfig(portablePath(config, nativePath(cwd)), cwd, system);
}

function hasEntry({ project }: Workspace): boolean {
  return project.apps.some((app) => app.entry);
}

export function workingFolder({ cwd = "." }: ProjectOptions): string {
  return portablePath(cwd, process.cwd());
}

/** The steps of opening a workspace whose work a session can keep. */
export interface Steps {
  readonly system: FileSystem;
  readonly discover: typeof discover;
  readonly analyze: typeof analyze;
}

function coldSteps(options: ProjectOptions): Steps {
  const cwd = workingFolder(options);
  const texts = Object.entries(options.texts ?? {}).map(
    ([written, text]) => [portablePath(written, nativePath(cwd)), text] as const,
  );
  return { system: withUnsaved(new Map(texts), cwd), discover, analyze };
}

/** Finds the config and the files for those paths, and analyses them. Bad paths and settings throw a `UsageError`. */
export async function openWorkspace(
  paths: readonly string[],
  options: ProjectOptions = {},
  steps = coldSteps(options),
): Promise<Workspace> {
  const cwd = workingFolder(options);
  const { system } = steps;
  const targets = (paths.length > 0 ? paths : ["."]).map((written) => targetOf(written, cwd, system));
  const config = configFor(targets, options, cwd, system);
  const configuration = resolveSettings(settingsFromFlags(options), config, cwd, system);
  const rootOf = new Map(
    [...new Set(targets.map(({ folder }) => folder))].map((folder) => [folder, projectRoot(folder, cwd)]),
  );
  const root = commonFolder([...rootOf.values()]);
  const analysis: AnalyzeOptions = { ...configuration.analysis, targets: targets.map(({ path }) => path) };

  // What the user names is checked, even if the config excludes it.
  const spared = targets.filter(({ path }) => configuration.isExcluded(path));
  const isExcluded = (path: string): boolean =>
    configuration.isExcluded(path) && !spared.some((target) => isWithin(target.path, path));
  const isWanted = (path: string): boolean => targets.some((target) => isWithin(target.path, path));
  const policy: Policy = {
    ...configuration.policy,
    isWanted,
    isIgnoredIn: (path, rule) => isExcluded(path) || configuration.policy.isIgnoredIn?.(path, rule) === true,
  };

  async function open(starts: readonly string[]): Promise<Workspace> {
    const { files, configs, journalFolders, unreadable } = steps.discover(
      [...new Set(starts)].sort(),
      root,
      isExcluded,
      system,
    );
    const named = targets.flatMap(({ path, isFolder }) => (isFolder ? [] : [path]));
    const host = diskHost(root, [...new Set([...files, ...named])].sort(), cwd, system);
    const project = await steps.analyze(host, { ...analysis, onProgress: options.onProgress });
    const failures = [
      ...unreadable
        .filter(({ path }) => isWanted(path))
        .map(({ path, cause }) => ({ file: posix.relative(cwd, path) || ".", message: `not checked: ${cause}.` })),
      ...host.failures.filter(({ file = "" }) => isWanted(posix.join(cwd, file))),
      ...project.failures,
    ];
    const unusedConfigs = configs
      .filter(
        (path) =>
          options.config === undefined && path !== config?.path && isWanted(path) && holdsSettings(path, system),
      )
      .map((path) => posix.relative(cwd, path));
    return { ...configuration, project, failures, unusedConfigs, journalFolders, cwd, analysis, policy, isExcluded };
  }

  const starts = targets.map(({ folder, isFolder }) => (isFolder ? folder : (rootOf.get(folder) ?? folder)));
  const workspace = await open(starts);
  if (hasEntry(workspace) || workspace.project.fileCount === 0 || starts.includes(root)) return workspace;
  // A folder without an app of its own, such as `pages/`, stands for the apps that it belongs to.
  const wider = await open([...starts, ...rootOf.values()]);
  return hasEntry(wider) ? wider : workspace;
}
