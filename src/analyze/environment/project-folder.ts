import { posix } from "node:path";
import { cached, cachedByObject } from "../../base/cached.ts";
import { isWithin } from "../../text/paths.ts";
import type { SourceFile, SourceHost } from "../../text/source.ts";
import type { ProjectIndex } from "../python/index/project-index.ts";
import { readCondaFile } from "./conda-file.ts";
import { isLockFile } from "./lock-files.ts";
import { readRequirementsFile, readSetupCfg } from "./pip-files.ts";
import type { Requirement } from "./requirement.ts";
import { readSetupPy } from "./setup-py.ts";
import { readPipfile, readPixiManifest, readPyproject } from "./toml-files.ts";
import { findVirtualEnvironment, type VirtualEnvironment } from "./virtual-environment.ts";

/** What the files directly in one folder say about packages. */
export interface ProjectFolder {
  readonly installed: VirtualEnvironment | undefined;
  readonly lockFiles: readonly SourceFile[];
  readonly requirements: readonly Requirement[];
}

type Reader = (file: SourceFile, index: ProjectIndex) => Requirement[];

const READERS: readonly (readonly [RegExp, Reader])[] = [
  [
    /^requirements(\/(base|common|main|prod|production))?\.(txt|in)$/i,
    (file, { host }) => readRequirementsFile(host, file, "main"),
  ],
  [/requirements.*\.(txt|in)$/i, (file, { host }) => readRequirementsFile(host, file, "extra")],
  [/^pyproject\.toml$/, (file, { host }) => readPyproject(host, file)],
  [/^setup\.cfg$/, (file, { host }) => readSetupCfg(host, file)],
  [/^setup\.py$/, (file, index) => readSetupPy(index.parse(file))],
  [/^pixi\.toml$/, readPixiManifest],
  [/^Pipfile$/, readPipfile],
  [/^(environment|conda)\.ya?ml$/, (file, { host }) => readCondaFile(host, file)],
];

function readFolder(index: ProjectIndex, folder: string): ProjectFolder {
  const { host } = index;
  const names = host
    .list(folder)
    .flatMap(({ name, isFolder }) => {
      if (!isFolder) return [name];
      return name === "requirements" ? host.list(posix.join(folder, name)).map((file) => `${name}/${file.name}`) : [];
    })
    .sort();
  const read = (name: string): SourceFile | undefined => host.read(posix.join(folder, name));
  return {
    installed: findVirtualEnvironment(host, folder),
    lockFiles: names.filter(isLockFile).flatMap((name) => read(name) ?? []),
    requirements: names.flatMap((name) => {
      const reader = READERS.find(([pattern]) => pattern.test(name))?.[1];
      const file = reader && read(name);
      return file ? reader(file, index) : [];
    }),
  };
}

/** The repository's top, where a workspace keeps its lock file and environment; else the project's root. */
function outermostFolder(host: SourceHost): string {
  for (let folder = host.root; folder !== "/"; folder = posix.dirname(folder)) {
    // A listing of a folder above the project would make each new file there a reason for a session to check again.
    const git = posix.join(folder, ".git");
    if (host.read(posix.join(git, "HEAD")) ?? host.read(git)) return folder;
  }
  return host.root;
}

const chainsIn = cachedByObject((index: ProjectIndex) => {
  const top = outermostFolder(index.host);
  return cached((folder): readonly ProjectFolder[] => {
    const isInside = folder !== top && isWithin(top, folder);
    const above = isInside ? projectFoldersAbove(index, posix.dirname(folder)) : [];
    const own = readFolder(index, folder);
    return own.installed || own.lockFiles.length > 0 || own.requirements.length > 0 ? [own, ...above] : above;
  });
});

/** The folders from `folder` upwards that say anything. Folders with the same answer get the same array. */
export function projectFoldersAbove(index: ProjectIndex, folder: string): readonly ProjectFolder[] {
  return chainsIn(index)(folder);
}
