import { posix } from "node:path";
import type { Project } from "../analyze/project.ts";
import { type App, areComponentsKnown } from "../model/app.ts";
import { isWithin } from "../text/paths.ts";

/** The apps in folders above this one that import it, or load unknown code, as a gallery does with its examples. */
export function outerApps({ apps }: Project, app: App): App[] {
  const folderOf = ({ entry, span }: App): string => posix.dirname((entry ?? span.file).path);
  const own = folderOf(app);
  return apps.filter(
    (other) =>
      other.entry &&
      folderOf(other) !== own &&
      isWithin(folderOf(other), own) &&
      (!areComponentsKnown(other) || other.files.includes(app.span.file)),
  );
}
