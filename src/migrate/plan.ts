import type { Project } from "../analyze/project.ts";
import type { App } from "../model/app.ts";
import type { Component } from "../model/layout.ts";
import { isRendered, screensOf } from "../queries/screens.ts";
import { sameSpan, spanKey } from "../text/source.ts";
import { builtAt } from "./app/components.ts";
import { checkApp } from "./app/support.ts";
import { ContextReads } from "./body/context-reads.ts";
import type { Site } from "./buttons/sites.ts";
import { checkKind, checkNotCalled } from "./callback/eligibility.ts";
import type { Form } from "./callback/forms.ts";
import { readSignature } from "./callback/signature.ts";
import type { Candidate } from "./candidates.ts";
import { type Move, planMove, type Planning } from "./move.ts";
import { orSkip, Skip } from "./skip.ts";
import { type Code, codeOf } from "./source/code.ts";

export interface PlanOptions {
  /** Also move callbacks that act on phantom fires. */
  readonly unsafe?: boolean;
  /** Whether a file, by its path, must not be changed. */
  readonly isExcluded?: (path: string) => boolean;
}

/** For each callback, a move in each of its apps, or why it stays. */
export type Plan = ReadonlyMap<Candidate, readonly Move[] | Skip>;

export function movesOf(plan: Plan): Move[] {
  return [...plan.values()].flatMap((each) => (each instanceof Skip ? [] : each));
}

/** Whether the callback's buttons are re-rendered together with some that move. */
function isLed({ registrations }: Candidate, earlier: readonly Move[]): boolean {
  return registrations.every(({ app, callback }) => {
    const leaders = earlier.filter((move) => move.app === app);
    const regions = new Set(
      leaders.flatMap(({ marks }) => marks.flatMap(({ site }) => site.components.map(({ region }) => region))),
    );
    const isWithLeaders = (input: (typeof callback.inputs)[number]): boolean =>
      screensOf(app)
        .targetsOf(input)
        .some(({ region }) => region.source.kind === "output" && regions.has(region));
    return leaders.length > 0 && callback.inputs.every(isWithLeaders);
  });
}

function isShownIn(app: App, { call, components }: Site): boolean {
  const isFromSite = ({ span, callers }: Component): boolean => [span, ...callers].some((each) => sameSpan(each, call));
  const built = app.files.includes(call.file) ? components.slice(0, 1).flatMap(({ span }) => builtAt(app, span)) : [];
  return built.some((each) => isRendered(each.region) && isFromSite(each));
}

function editsOf({ draft, bridge, marks, target }: Move): string {
  const actions = new Set(marks.map(({ action }) => action));
  return JSON.stringify([bridge, [...actions], !target, draft.edits.map(({ span, text }) => [spanKey(span), text])]);
}

/** Decides which callbacks can move, and how. It changes nothing. */
export class Planner {
  readonly code: Code;
  private readonly setting: Omit<Planning, "earlier">;

  constructor(
    private readonly project: Project,
    private readonly options: PlanOptions = {},
  ) {
    const { host, apps } = project;
    this.code = codeOf(project, apps);
    this.setting = {
      code: this.code,
      host,
      contextReads: new ContextReads(this.code),
      unsafe: options.unsafe ?? false,
    };
  }

  /** `limits` holds callbacks to the bridge form, or back altogether. */
  plan(candidates: readonly Candidate[], limits: ReadonlyMap<Candidate, "bridge" | Skip> = new Map()): Plan {
    const plan = new Map<Candidate, readonly Move[] | Skip>();
    const earlier: Move[] = [];
    for (const candidate of candidates) {
      const limit = limits.get(candidate);
      if (candidate.follows && (limit instanceof Skip || !isLed(candidate, earlier))) continue;
      const result =
        limit instanceof Skip
          ? limit
          : orSkip(() => this.movesFor(candidate, earlier, limit ? ["bridge"] : ["handler", "bridge"]));
      if (!(result instanceof Skip)) earlier.push(...result);
      if (!(result instanceof Skip) || !candidate.follows) plan.set(candidate, result);
    }
    return plan;
  }

  private movesFor(candidate: Candidate, earlier: readonly Move[], forms: readonly Form[]): Move[] {
    const { registrations, callback } = candidate;
    checkKind(candidate);
    for (const registration of registrations) checkApp(this.code, registration);
    const signed = registrations.map((registration) => ({
      registration,
      signature: readSignature(this.code, registration.callback),
    }));
    if (signed[0]) checkNotCalled(this.code, signed[0].signature.definition);
    let refusal = new Skip("signature", callback.span, "it fits neither form");
    for (const form of forms) {
      const moves = orSkip(() => {
        const planned = signed.flatMap(
          ({ registration, signature }) => planMove({ ...this.setting, earlier }, registration, signature, form) ?? [],
        );
        if (planned.length === signed.length) this.checkTogether(planned, earlier);
        return planned;
      });
      if (moves instanceof Skip) refusal = moves;
      else if (moves.length === signed.length) return moves;
    }
    throw refusal;
  }

  /** Throws when one callback's moves disagree, or collide with those of others. */
  private checkTogether(moves: readonly Move[], earlier: readonly Move[]): void {
    const all = [...earlier, ...moves];
    for (const move of moves) {
      if (editsOf(move) !== editsOf(moves[0] ?? move))
        throw new Skip(
          "registered-repeatedly",
          move.callback.span,
          "several apps register it, and each would need another rewrite",
        );
      const stale =
        move.copies.find((copy) =>
          all.some(({ draft }) => draft.touches(copy) && !draft.covers({ ...copy, start: copy.start - 1 })),
        ) ?? earlier.flatMap(({ copies }) => copies).find((copy) => move.draft.touches(copy));
      if (stale)
        throw new Skip(
          "unknown-component",
          stale,
          "this id is built from a callback's trigger; give that a variable first",
        );
      for (const app of this.project.apps.filter((each) => each.entry && !moves.some((own) => own.app === each))) {
        const shown = move.marks.find(({ site }) => isShownIn(app, site));
        if (shown)
          throw new Skip(
            "shared-component",
            shown.site.call,
            `the app in ${app.entry?.name} shows this button too, but lacks the callback`,
          );
      }
      const places = [move.callback.span, ...move.marks.map(({ site }) => site.call)];
      const foreign = places.find(({ file }) => this.options.isExcluded?.(file.path));
      if (foreign) throw new Skip("excluded", foreign, "this file would have to change, but it is excluded");
    }
  }
}
