import { analyze } from "../analyze/index.ts";
import { type AnalyzeOptions, isTargeted } from "../analyze/options.ts";
import type { Project } from "../analyze/project.ts";
import { suggestion, UsageError } from "../base/usage-error.ts";
import type { Migration } from "../model/migration.ts";
import { compareSpans, spanKey } from "../text/source.ts";
import { findCandidates } from "./candidates.ts";
import { changesOf } from "./edit/render.ts";
import { outcomeOf } from "./outcome.ts";
import { movesOf, type PlanOptions } from "./plan.ts";
import { type Need, withRequirements } from "./requirement.ts";
import { Skip } from "./skip.ts";
import { Trial } from "./trial.ts";
import { upgrade } from "./upgrade/index.ts";
import type { Lint } from "./verify.ts";

export interface MigrateOptions extends PlanOptions {
  /** The options that the project was analysed with. */
  readonly analysis?: AnalyzeOptions;
  /** The names of the callbacks to move. By default, all. */
  readonly only?: readonly string[];
  /** Rewrites dash-relay 1.x code as 2.x, in place of moving callbacks. */
  readonly upgrade?: boolean;
  /** Also adds dash-relay to the file that names Dash. */
  readonly addRequirement?: boolean;
}

/** A callback that apps outside the named paths register too has to work in those as well. */
export async function widened(project: Project, analysis: AnalyzeOptions): Promise<[Project, AnalyzeOptions]> {
  const { host } = project;
  const { targets = [] } = analysis;
  if (host.pythonFiles.every((path) => isTargeted(path, targets))) return [project, analysis];
  const wider = { ...analysis, targets: [host.root, ...targets] };
  return [await analyze(host, wider), wider];
}

/** Works out the move of a project's wildcard click callbacks to dash-relay. It writes nothing. */
export async function migrate(named: Project, lint: Lint, options: MigrateOptions = {}): Promise<Migration> {
  const [project, analysis] = await widened(named, options.analysis ?? {});
  const adds = options.addRequirement ?? false;
  if (options.upgrade) {
    const upgraded = await upgrade(project, analysis, lint, options.isExcluded);
    const apps = project.apps.filter(({ relay }) => relay.api === 1);
    const needs = upgraded.requirements.flatMap((requirement) => apps.map((app): Need => [app, requirement]));
    return withRequirements(upgraded, needs, { adds, replaces: true });
  }
  const places = new Set(named.apps.flatMap(({ callbacks }) => callbacks.map(({ span }) => spanKey(span))));
  const candidates = findCandidates(project).filter(({ callback }) => places.has(spanKey(callback.span)));
  const trial = new Trial(project, analysis, lint, options);

  const names = candidates.map(({ callback }) => callback.name);
  const unknown = options.only?.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new UsageError(
      `no callback named \`${unknown}\` has a click Input that could move. ${suggestion(unknown, names, "Run without `--only` to list them.")}`,
    );
  for (const candidate of candidates) {
    const { name, span } = candidate.callback;
    if (options.only && !options.only.includes(name))
      trial.limits.set(candidate, new Skip("not-selected", span, "it was not selected"));
  }

  const { plan, files } = await trial.settle(candidates);
  const changes = changesOf(project.host, files);
  const outcomes = [...plan]
    .map(([candidate, result]) => outcomeOf(candidate, result))
    .sort((a, b) => compareSpans(a.span, b.span));
  const needs = movesOf(plan).map(({ app, dialect }): Need => [app, dialect.requirement]);
  const requirements = [...new Set(needs.map(([, requirement]) => requirement))];
  return withRequirements({ outcomes, changes, requirements }, needs, { adds, replaces: false });
}
