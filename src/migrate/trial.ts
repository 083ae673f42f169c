import type { AnalyzeOptions } from "../analyze/options.ts";
import type { Project } from "../analyze/project.ts";
import type { App } from "../model/app.ts";
import type { SourceFile } from "../text/source.ts";
import { assemble } from "./assemble.ts";
import type { Candidate } from "./candidates.ts";
import type { Move } from "./move.ts";
import { movesOf, type Plan, Planner, type PlanOptions } from "./plan.ts";
import { Skip } from "./skip.ts";
import { brokenLink, type Lint, type Verdict, Verifier } from "./verify.ts";

/** Plans, tries the result in memory, and holds back whichever callback spoils it, until the rest is sound. */
export class Trial {
  readonly limits = new Map<Candidate, "bridge" | Skip>();
  private readonly installedInEntry = new Set<App>();
  private readonly planner: Planner;
  private readonly verifier: Verifier;

  constructor(
    private readonly project: Project,
    analysis: AnalyzeOptions,
    lint: Lint,
    options: PlanOptions,
  ) {
    this.planner = new Planner(project, options);
    this.verifier = new Verifier(project, analysis, lint);
  }

  async settle(candidates: readonly Candidate[]): Promise<{ plan: Plan; files: SourceFile[] }> {
    for (;;) {
      const plan = this.planner.plan(candidates, this.limits);
      const moving = [...plan].flatMap(([candidate, moves]) => (moves instanceof Skip ? [] : [{ candidate, moves }]));
      if (moving.length === 0) return { plan, files: [] };
      const { files, edited, fault } = await this.attempt(movesOf(plan));
      const broken = moving.flatMap(({ candidate, moves }) =>
        moves.flatMap((move) => {
          const cause = edited && brokenLink(this.project, edited, move);
          return cause ? [{ candidate, move, cause }] : [];
        }),
      );
      const late = broken.filter(({ move }) => move.form === "handler" && !this.installedInEntry.has(move.app));
      if (late.length > 0) for (const { move } of late) this.installedInEntry.add(move.app);
      else if (broken.length > 0)
        for (const { candidate, move, cause } of broken) this.holdBack(candidate, move, cause);
      else if (fault) await this.holdBackFirst(moving, fault);
      else return { plan, files };
    }
  }

  private attempt(moves: readonly Move[]): Promise<Verdict> {
    const { code } = this.planner;
    return this.verifier.verify(assemble(code, moves, this.installedInEntry), code);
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
