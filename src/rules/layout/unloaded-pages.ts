import { posix } from "node:path";
import type { Project } from "../../analyze/project.ts";
import { externalName } from "../../analyze/python/index/meaning.ts";
import type { App } from "../../model/app.ts";
import type { Call } from "../../analyze/python/syntax/nodes.ts";
import { type LostCallback, type Dependency, dependenciesOf } from "../../model/callback.ts";
import { plainString } from "../../model/id.ts";
import type { Span } from "../../text/source.ts";
import { literalIdsIn } from "../literal-ids.ts";
import { isWiringKnown } from "../relay/scope.ts";

/**
 * The `register_page` calls in modules that no app runs, beside a page that this one imports itself. Dash does not search
 * such a folder, so each of its pages must be imported.
 */
export function unloadedPages(app: App, { apps, host, index }: Project): Span[] {
  if (app.usePages !== true || !isWiringKnown(app)) return [];
  const importedPages = app.pages.filter(({ isFound, span }) => !isFound && span.file !== app.entry);
  const folders = new Set(importedPages.map(({ span }) => posix.dirname(span.file.path)));
  return host.pythonFiles
    .filter((path) => folders.has(posix.dirname(path)) && !/^[_.]/.test(posix.basename(path)))
    .flatMap((path) => host.read(path) ?? [])
    .filter(
      (file) => file.text.includes("register_page") && !apps.some(({ entry, files }) => entry && files.includes(file)),
    )
    .flatMap((file) => {
      const module = index.of(file);
      const isPage = (call: Call): boolean =>
        externalName(index, call.callee) === "dash.register_page" && module.enclosing(call).length === 0;
      return module.calls.find(isPage) ?? [];
    });
}

/** The callbacks that no app registers, and whose ids are all in the module of such a page. */
export function callbacksOfUnloadedPages(app: App, project: Project): LostCallback[] {
  const unreached = project.apps.flatMap(({ entry, callbacks }) => (entry ? [] : callbacks));
  return (unreached.length > 0 ? unloadedPages(app, project) : []).flatMap((page) => {
    const ids = literalIdsIn(project.index.of(page.file));
    const isOnPage = ({ id }: Dependency): boolean => ids.has(plainString(id) ?? "");
    return unreached
      .filter(
        (callback) =>
          callback.span.file !== page.file && callback.outputs.length > 0 && dependenciesOf(callback).every(isOnPage),
      )
      .map((callback) => ({ callback, cause: "not-imported" as const, place: undefined }));
  });
}
