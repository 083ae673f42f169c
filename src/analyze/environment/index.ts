import { posix } from "node:path";
import type { SourceHost } from "../../base/source.ts";
import type { ApiUse } from "../model/app.ts";
import type { ComponentClass, Environment, PackageVersion } from "../model/environment.ts";
import type { AnalyzeOptions } from "../options.ts";
import { bundledClass } from "./bundled-components.ts";
import { guessedVersion } from "./idioms.ts";
import { installedClass } from "./installed-components.ts";
import { declaredVersion, optionVersion } from "./package-version.ts";
import { type ProjectFolder, projectFoldersAbove } from "./project-folder.ts";
import { normalName } from "./releases.ts";
import { readScriptMetadata } from "./toml-files.ts";

const declaredByFolders = new WeakMap<readonly ProjectFolder[], Map<string, PackageVersion | undefined>>();

/** Hundreds of apps may stand under one requirements file. */
function sharedDeclaredVersion(name: string, folders: readonly ProjectFolder[]): PackageVersion | undefined {
  let declared = declaredByFolders.get(folders);
  if (!declared) declaredByFolders.set(folders, (declared = new Map<string, PackageVersion | undefined>()));
  if (!declared.has(name)) declared.set(name, declaredVersion(name, folders));
  return declared.get(name);
}

function foldersOf(host: SourceHost, entryPath: string): readonly ProjectFolder[] {
  const above = projectFoldersAbove(host, posix.dirname(entryPath));
  const entry = host.read(entryPath);
  const requirements = entry ? readScriptMetadata(entry) : [];
  return requirements.length > 0 ? [{ installed: undefined, locked: [], requirements }, ...above] : above;
}

/** Reads nothing until a version is asked for. */
export function findEnvironment(
  host: SourceHost,
  entryPath: string,
  options: AnalyzeOptions,
  apiUses: readonly ApiUse[],
): Environment {
  const given = new Map([
    ["dash", options.dashVersion],
    ["dash-relay", options.relayVersion],
  ]);
  const versions = new Map<string, PackageVersion>();
  const classes = new Map<string, ComponentClass | undefined>();
  let knownFolders: readonly ProjectFolder[] | undefined;
  const folders = (): readonly ProjectFolder[] => (knownFolders ??= foldersOf(host, entryPath));

  function findVersion(name: string): PackageVersion {
    const option = given.get(name);
    if (option) return optionVersion(name, option);
    return sharedDeclaredVersion(name, folders()) ?? guessedVersion(name, apiUses);
  }

  function versionOf(name: string): PackageVersion {
    let version = versions.get(name);
    if (!version) versions.set(name, (version = findVersion(normalName(name))));
    return version;
  }

  /** The environment counts unless a flag, or a file nearer to the app, gives another version. */
  function findClass(library: string, type: string): ComponentClass | undefined {
    const name = normalName(library.split(".")[0] ?? "");
    const installed = folders().find((folder) => folder.installed)?.installed;
    const applies = installed && versionOf(installed.versions.has(name) ? name : "dash").source === "environment";
    return (
      (applies ? installedClass(host, installed, library, type) : undefined) ?? bundledClass(library, type, versionOf)
    );
  }

  function componentClass(library: string, type: string): ComponentClass | undefined {
    const key = `${library}.${type}`;
    if (!classes.has(key)) classes.set(key, findClass(library, type));
    return classes.get(key);
  }

  return {
    get dash(): PackageVersion {
      return versionOf("dash");
    },
    get relay(): PackageVersion {
      return versionOf("dash-relay");
    },
    versionOf,
    componentClass,
  };
}
