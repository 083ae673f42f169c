import { analyze } from "../analyze/index.ts";
import type { App, Project } from "../analyze/model/app.ts";
import { type AnalyzeOptions, isTargeted } from "../analyze/options.ts";
import type { Migration } from "../base/migration.ts";
import { compareSpans, type SourceFile, spanKey } from "../base/source.ts";
import { suggestion, UsageError } from "../base/usage-error.ts";
import { assemble } from "./assemble.ts";
import { type Candidate, findCandidates } from "./candidates.ts";
import { changesOf, render } from "./edit/render.ts";
import type { Move } from "./move.ts";
import { outcomeOf } from "./outcome.ts";
import { movesOf, type Plan, Planner, type PlanOptions } from "./plan.ts";
import { Skip } from "./skip.ts";
import { upgrade } from "./upgrade/index.ts";
import { brokenLink, Verifier } from "./verify.ts";

export interface MigrateOptions extends PlanOptions {
  /** The options that the project was analysed with. */
  readonly analysis?: AnalyzeOptions;
  /** The names of the callbacks to move. By default, all. */
  readonly only?: readonly string[];
  /** Rewrites dash-relay 1.x code as 2.x, in place of moving callbacks. */
  readonly upgrade?: boolean;
}

/** Plans, tries the result in memory, and holds back whichever callback spoils it, until the rest is sound. */
class Trial {
  readonly limits = new Map<Candidate, "bridge" | Skip>();
  private readonly installedInEntry = new Set<App>();
  private readonly planner: Planner;
  private readonly verifier: Verifier;

  constructor(
    private readonly project: Project,
    options: MigrateOptions,
  ) {
    this.planner = new Planner(project, options);
    this.verifier = new Verifier(project, options.analysis ?? {});
  }

  async settle(candidates: readonly Candidate[]): Promise<{ plan: Plan; files: SourceFile[] }> {
    for (;;) {
      const plan = this.planner.plan(candidates, this.limits);
      const moving = [...plan].flatMap(([candidate, moves]) => (moves instanceof Skip ? [] : [{ candidate, moves }]));
      if (moving.length === 0) return { plan, files: [] };
      const { files, edited, fault } = await this.attempt(movesOf(plan));
      const broken = moving.flatMap(({ candidate, moves }) =>
        moves.flatMap((move) =>
          [edited && brokenLink(this.project, edited, move)].flatMap((cause) =>
            cause ? [{ candidate, move, cause }] : [],
          ),
        ),
      );
      const late = broken.filter(({ move }) => move.form === "handler" && !this.installedInEntry.has(move.app));
      if (late.length > 0) for (const { move } of late) this.installedInEntry.add(move.app);
      else if (broken.length > 0)
        for (const { candidate, move, cause } of broken) this.holdBack(candidate, move, cause);
      else if (fault) await this.holdBackFirst(moving, fault);
      else return { plan, files };
    }
  }

  private async attempt(
    moves: readonly Move[],
  ): Promise<{ files: SourceFile[]; edited?: Project; fault: string | undefined }> {
    const { code } = this.planner;
    const files = render(assemble(code, moves, this.installedInEntry), code);
    if (!files) return { files: [], fault: "its edits collide" };
    const unparsed = this.verifier.syntaxFault(files);
    if (unparsed) return { files, fault: unparsed };
    const edited = await this.verifier.analyze(files);
    return { files, edited, fault: this.verifier.newFinding(edited) };
  }

  /** Finds, by halving, the first callback with which the result goes wrong. */
  private async holdBackFirst(
    moving: readonly { candidate: Candidate; moves: readonly Move[] }[],
    fault: string,
  ): Promise<void> {
    let [sound, spoilt, cause] = [0, moving.length, fault];
    while (spoilt - sound > 1) {
      const middle = (sound + spoilt) >> 1;
      const result = await this.attempt(moving.slice(0, middle).flatMap(({ moves }) => moves));
      if (result.fault) [spoilt, cause] = [middle, result.fault];
      else sound = middle;
    }
    const culprit = moving[sound];
    if (culprit?.moves[0]) this.holdBack(culprit.candidate, culprit.moves[0], cause);
  }

  private holdBack(candidate: Candidate, { form, callback }: Move, cause: string): void {
    this.limits.set(candidate, form === "handler" ? "bridge" : new Skip("verification", callback.span, cause));
  }
}

/** A callback that apps outside the named paths register too has to work in those as well. */
async function widened(project: Project, analysis: AnalyzeOptions): Promise<[Project, AnalyzeOptions]> {
  const { host } = project;
  const { targets = [] } = analysis;
  if (host.pythonFiles.every((path) => isTargeted(path, targets))) return [project, analysis];
  const wider = { ...analysis, targets: [host.root, ...targets] };
  return [await analyze(host, wider), wider];
}

/** Works out the move of a project's wildcard click callbacks to dash-relay. It writes nothing. */
export async function migrate(named: Project, options: MigrateOptions = {}): Promise<Migration> {
  const [project, analysis] = await widened(named, options.analysis ?? {});
  if (options.upgrade) return upgrade(project, analysis, options.isExcluded);
  const places = new Set(named.apps.flatMap(({ callbacks }) => callbacks.map(({ span }) => spanKey(span))));
  const candidates = findCandidates(project).filter(({ callback }) => places.has(spanKey(callback.span)));
  const trial = new Trial(project, { ...options, analysis });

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
  return { outcomes, changes, requirements: [...new Set(movesOf(plan).map(({ dialect }) => dialect.requirement))] };
}
