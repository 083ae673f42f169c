import { existsIn, lifetimeOf } from "../../model/api-history.ts";
import type { ApiUse } from "../../model/app.ts";
import type { PackageVersion } from "../../model/environment.ts";
import { packageVersion } from "./package-version.ts";
import { releasesOf } from "./releases.ts";

/** The newest release that has the most of what the code uses. */
export function guessedVersion(name: string, uses: readonly ApiUse[]): PackageVersion {
  const releases = releasesOf(name);
  const firstUses = new Map<string, ApiUse>();
  for (const use of uses) if (!use.caught && !firstUses.has(use.name)) firstUses.set(use.name, use);
  const telling = [...firstUses.values()].flatMap((use) => {
    const lifetime = lifetimeOf(use.name);
    return lifetime?.package === name ? [{ use, lifetime }] : [];
  });
  const dated = telling.find(({ lifetime }) => lifetime.removed);
  if (!dated) return packageVersion(name, "latest", releases);
  const scores = releases.map((release) => telling.filter(({ lifetime }) => existsIn(lifetime, release)).length);
  const best = scores.indexOf(Math.max(...scores));
  return best === 0
    ? packageVersion(name, "latest", releases)
    : packageVersion(name, "idioms", releases, dated.use.span, releases[best]);
}
