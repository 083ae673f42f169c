import { NO_SCRIPTS, type Scripts } from "../../model/scripts.ts";
import type { SourceHost } from "../../text/source.ts";
import type { ProjectIndex } from "../python/index/project-index.ts";
import { assetPaths, type UnscriptedApp } from "./loading.ts";

let reader: typeof import("./app-scripts.ts") | undefined;

function hasScripts(host: SourceHost, { callbacks, regions, assetsFolder }: UnscriptedApp): boolean {
  if (regions.some(({ components }) => components.some(({ type }) => type === "AgGrid"))) return true;
  if (callbacks.some(({ clientside, origin }) => clientside && origin === "user")) return true;
  return assetsFolder !== undefined && assetPaths(host, assetsFolder).length > 0;
}

/** Loads the JavaScript parser if one of the apps needs it, which most small apps do not. */
export async function prepareScripts(host: SourceHost, apps: readonly UnscriptedApp[]): Promise<void> {
  if (!reader && apps.some((app) => hasScripts(host, app))) reader = await import("./app-scripts.ts");
}

/** The app must have been given to `prepareScripts`. */
export function readScripts(index: ProjectIndex, app: UnscriptedApp): Scripts {
  return reader ? new reader.AppScripts(index, app) : NO_SCRIPTS;
}
