import { posix } from "node:path";
import { cached, cachedByObject } from "../../base/cached.ts";
import type { ApiUse } from "../../model/app.ts";
import type { ComponentClass, Environment, PackageVersion } from "../../model/environment.ts";
import type { AnalyzeOptions } from "../options.ts";
import type { ProjectIndex } from "../python/index/project-index.ts";
import { bundledClass } from "./bundled-components.ts";
import { componentTable } from "./component-table.ts";
import { guessedVersion } from "./idioms.ts";
import { installedClass } from "./installed-components.ts";
import { declaredVersion, optionVersion } from "./package-version.ts";
import { type ProjectFolder, projectFoldersAbove } from "./project-folder.ts";
import { normalName } from "./releases.ts";
import { readScriptMetadata } from "./toml-files.ts";

/** Hundreds of apps may stand under one requirements file. */
const declaredIn = cachedByObject((folders: readonly ProjectFolder[]) =>
  cached((name) => declaredVersion(name, folders)),
);

function foldersOf(index: ProjectIndex, entryPath: string): readonly ProjectFolder[] {
  const above = projectFoldersAbove(index, posix.dirname(entryPath));
  const entry = index.host.read(entryPath);
  const requirements = entry ? readScriptMetadata(entry) : [];
  return requirements.length > 0 ? [{ installed: undefined, lockFiles: [], requirements }, ...above] : above;
}

/** Reads nothing until a version is asked for. */
export function findEnvironment(
  index: ProjectIndex,
  entryPath: string,
  options: AnalyzeOptions,
  apiUses: readonly ApiUse[],
): Environment {
  const { host } = index;
  const given = new Map([
    ["dash", options.dashVersion],
    ["dash-relay", options.relayVersion],
  ]);
  const versionOf = cached((name) => findVersion(normalName(name)));
  const classes = cached((library) => cached((type) => findClass(library, type)));
  let knownFolders: readonly ProjectFolder[] | undefined;
  const folders = (): readonly ProjectFolder[] => (knownFolders ??= foldersOf(index, entryPath));

  function findVersion(name: string): PackageVersion {
    const option = given.get(name);
    if (option) return optionVersion(name, option);
    return declaredIn(folders())(name) ?? guessedVersion(name, apiUses);
  }

  /** The environment counts unless a flag, or a file nearer to the app, gives another version. */
  function findClass(library: string, type: string): ComponentClass | undefined {
    const name = normalName(library.split(".")[0] ?? "");
    const installed = folders().find((folder) => folder.installed)?.installed;
    const applies = installed && versionOf(installed.versions.has(name) ? name : "dash").source === "environment";
    const bundled = bundledClass(library, type, versionOf);
    if (!applies) return bundled;
    return installedClass(host, installed, library, type, bundled) ?? bundled;
  }

  return {
    get dash(): PackageVersion {
      return versionOf("dash");
    },
    get relay(): PackageVersion {
      return versionOf("dash-relay");
    },
    versionOf,
    requirementOf: (name) =>
      folders()
        .flatMap(({ requirements }) => requirements.filter((each) => each.name === name && each.role === "main"))
        .at(0)?.span,
    componentClass: (library, type) => classes(library)(type),
    componentTypes: (library) => Object.keys(componentTable(library)?.classes ?? {}),
  };
}
