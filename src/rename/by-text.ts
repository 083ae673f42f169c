import type { Project } from "../analyze/project.ts";
import { suggestion } from "../base/usage-error.ts";
import { widened } from "../migrate/index.ts";
import type { App } from "../model/app.ts";
import type { Failure } from "../model/diagnostic.ts";
import { type Name, namesIn } from "../queries/references/reference.ts";
import { wiringOf } from "../queries/references/wiring.ts";
import { spanKey } from "../text/source.ts";
import { rename, type Renamed, type RenameOptions } from "./index.ts";
import { Refusal } from "./refusal.ts";
import { kindOf } from "./renaming.ts";

export interface RenameByTextOptions extends RenameOptions {
  readonly failures: readonly Failure[];
  /** `id`, `action`, or a dict id's key. */
  readonly kind?: string;
}

const PREFERRED_KINDS = ["id", "type", "action"];

/** The names in some apps, the likeliest to be meant first. */
export function namesOf(apps: readonly App[]): Name[] {
  const rank = (name: Name): number => PREFERRED_KINDS.indexOf(kindOf(name)) >>> 0;
  return apps.flatMap((app) => wiringOf(app).flatMap(namesIn)).sort((a, b) => rank(a) - rank(b));
}

/** Renames what has that text in the project's apps. `others` are the further kinds of thing that have it, and keep it. */
export async function renameByText(
  named: Project,
  old: string,
  text: string,
  options: RenameByTextOptions,
): Promise<Renamed & { readonly kind: string; readonly others: readonly string[] }> {
  const names = namesOf(named.apps).filter((each) => (options.kind ?? kindOf(each)) === kindOf(each));
  const [name, ...rest] = names.filter((each) => each.text === old);
  if (!name) {
    const advice = suggestion(old, [...new Set(names.map((each) => each.text))], "");
    throw new Refusal(`no app has an id, a type or an action \`${old}\`. ${advice}`.trim());
  }
  if (options.failures.length > 0)
    throw new Refusal("nothing is renamed while a part of the project cannot be analysed.");

  const [project, analysis] = await widened(named, options.analysis);
  const places = new Set(named.apps.map(({ span }) => spanKey(span)));
  const apps = project.apps.filter(({ span }) => places.has(spanKey(span)));
  const renamed = await rename(project, apps, { name, text }, { ...options, analysis });
  return {
    ...renamed,
    kind: kindOf(name),
    others: [...new Set(rest.map(kindOf))].filter((kind) => kind !== kindOf(name)),
  };
}
