import type { App, UncheckedCode } from "../../model/app.ts";
import type { SourceFile } from "../../text/source.ts";
import type { ProjectIndex } from "../python/index/project-index.ts";
import { importsPackage, usesDash } from "./clues.ts";

/** Frameworks that build a Dash app at run time, from the user's description of it, by their packages. */
const FRAMEWORKS = { vizro: "Vizro", fast_dash: "Fast Dash" };

/** What may explain that no app was found among the `searched` files. */
export function uncheckedCode(
  index: ProjectIndex,
  searched: readonly SourceFile[],
  apps: readonly App[],
): UncheckedCode {
  if (apps.some(({ entry }) => entry)) return {};
  const { host } = index;
  const paths = new Set(searched.map(({ path }) => path));
  const skipped = host.pythonFiles.flatMap((path) => (paths.has(path) ? [] : (host.read(path) ?? [])));
  const isUsed = (name: string): boolean =>
    searched.some((file) => file.text.includes(name) && importsPackage(index.of(file), (each) => each === name));
  return {
    skippedFile: skipped.find((file) => usesDash(index, file)),
    framework: Object.entries(FRAMEWORKS).find(([name]) => isUsed(name))?.[1],
  };
}
