import { posix } from "node:path";
import { sameSpan } from "../../text/source.ts";
import type { Assembly } from "../dash/extract/app-builder.ts";
import type { App } from "../../model/app.ts";
import { type Callback, dependenciesOf } from "../../model/callback.ts";
import { isKnown } from "../../model/id.ts";
import type { Stray, StrayFile } from "./unreached.ts";

export interface Assembled {
  readonly app: App;
  readonly assembly: Assembly;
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

function ownerOf(apps: readonly Assembled[], callback: Callback, stray: Stray): Assembled | undefined {
  const { app: site } = stray;
  const { file } = callback.span;
  const isNear = (app: App): boolean =>
    app.files.includes(file) || file.path.startsWith(`${posix.dirname((app.entry ?? app.span.file).path)}/`);
  return apps.find(({ app }) => (site ? sameSpan(app.span, site) : isNear(app) && hasIdsOf(app, callback)));
}

/** Hands each app the unreached callbacks that name it or its ids. */
export function attachLostCallbacks(apps: readonly Assembled[], strayFiles: readonly StrayFile[]): void {
  for (const { strays } of strayFiles) {
    for (const [callback, stray] of strays) {
      const owner = ownerOf(apps, callback, stray);
      // Code that was not followed may import or call it.
      if (!owner || owner.assembly.vm.computedImports.length + owner.assembly.vm.blindSpots.length > 0) continue;
      const isImported = owner.app.files.includes(callback.span.file);
      owner.assembly.lostCallbacks.push({
        callback,
        cause: stray.uncalled && isImported ? "not-called" : "not-imported",
        place: stray.uncalled,
      });
    }
  }
}
