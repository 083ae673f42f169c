import { groupBy } from "../base/grouping.ts";
import { canMeet } from "../conditions/condition.ts";
import type { App } from "../model/app.ts";
import { type Callback, dependenciesOf } from "../model/callback.ts";
import { showId } from "../model/id.ts";
import { spanKey } from "../text/source.ts";

/** Apps that a process builds under conditions that exclude each other are one. */
function countTogether(apps: readonly App[]): number {
  const counted: App[] = [];
  for (const app of apps) if (counted.every(({ when }) => canMeet(when, app.when))) counted.push(app);
  return counted.length;
}

/** The apps that can be served. One that several entries build, at one place and with one layout, counts once. */
export function countApps(apps: readonly App[]): number {
  const served = apps.flatMap((app) => {
    const layout = app.regions.find(({ source }) => source.kind === "layout");
    return layout ? { app, key: `${spanKey(app.span)} ${spanKey(layout.components[0]?.span ?? layout.span)}` } : [];
  });
  const seen = new Set<string>();
  let count = 0;
  for (const ofEntry of groupBy(served, ({ app }) => app.entry).sort((a, b) => b.length - a.length)) {
    count += countTogether(ofEntry.filter(({ key }) => !seen.has(key)).map(({ app }) => app));
    for (const { key } of ofEntry) seen.add(key);
  }
  return count;
}

/** The same for the registrations of one callback in several apps or processes. */
export function callbackKey(callback: Callback): string {
  const targets = dependenciesOf(callback).map(({ id, property }) => `${showId(id)}.${property}`);
  return [spanKey(callback.span), ...targets].join(" ");
}
