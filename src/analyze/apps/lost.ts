import { posix } from "node:path";
import { sameSpan } from "../../text/source.ts";
import type { AppBuilder } from "../dash/extract/app-builder.ts";
import type { App } from "../../model/app.ts";
import { type Callback, dependenciesOf } from "../../model/callback.ts";
import { isKnown } from "../../model/id.ts";
import type { UnreachedCallback, UnreachedFile } from "./unreached.ts";

export interface ExtractedApp {
  readonly app: App;
  readonly appBuilder: AppBuilder;
}

/** Whether the app shows every component that the callback names. */
function hasIdsOf(app: App, callback: Callback): boolean {
  const dependencies = dependenciesOf(callback);
  return (
    dependencies.length > 0 &&
    dependencies.every(
      ({ id }) =>
        isKnown(id) &&
        app.componentsById
          .find(id)
          .some(({ item, match }) => match === "yes" && item.region.source.kind !== "unplaced"),
    )
  );
}

function ownerOf(
  apps: readonly ExtractedApp[],
  callback: Callback,
  unreached: UnreachedCallback,
): ExtractedApp | undefined {
  const { app: site } = unreached;
  const { file } = callback.span;
  const isNear = (app: App): boolean =>
    app.files.includes(file) || file.path.startsWith(`${posix.dirname((app.entry ?? app.span.file).path)}/`);
  return apps.find(({ app }) => (site ? sameSpan(app.span, site) : isNear(app) && hasIdsOf(app, callback)));
}

/** Hands each app the unreached callbacks that name it or its ids. */
export function attachLostCallbacks(apps: readonly ExtractedApp[], unreachedFiles: readonly UnreachedFile[]): void {
  for (const { unreachedCallbacks } of unreachedFiles) {
    for (const [callback, unreached] of unreachedCallbacks) {
      const owner = ownerOf(apps, callback, unreached);
      // Code that was not followed may import or call it.
      if (!owner || owner.appBuilder.vm.computedImports.length + owner.appBuilder.vm.unreadCode.length > 0) continue;
      const isImported = owner.app.files.includes(callback.span.file);
      owner.appBuilder.lostCallbacks.push({
        callback,
        cause: unreached.uncalled && isImported ? "not-called" : "not-imported",
        place: unreached.uncalled,
      });
    }
  }
}
