import type { AnalyzeOptions } from "../../analyze/options.ts";
import type { Project } from "../../analyze/project.ts";
import type { Statement } from "../../analyze/python/syntax/nodes.ts";
import type { App } from "../../model/app.ts";
import type { Migration, Outcome } from "../../model/migration.ts";
import { DEFAULT_BRIDGES } from "../../model/relay.ts";
import { compareSpans, type SourceFile, spanKey } from "../../text/source.ts";
import { takesHandlers } from "../app/support.ts";
import { RELAY_2 } from "../dialect.ts";
import { Draft } from "../edit/draft.ts";
import { changesOf } from "../edit/render.ts";
import { removeStatements } from "../edit/statements.ts";
import { migrated, skipped } from "../outcome.ts";
import { orSkip, Skip } from "../skip.ts";
import { codeOf } from "../source/code.ts";
import { type Lint, Verifier } from "../verify.ts";
import { listenersOf, rewriteBridges } from "./bridges.ts";
import { argumentOf, Upgrade } from "./context.ts";
import { rewriteEmitters, surveyEmitters } from "./emitters.ts";
import { EventReaders } from "./events.ts";
import { rewriteHandlers } from "./handlers.ts";
import { rewriteInstalls } from "./installs.ts";
import { registryStatement } from "./registries.ts";

/** All edits but those of `install()`, and the statements that go. */
function plan(upgrade: Upgrade): Statement[] {
  const { apps, calls } = upgrade;
  for (const app of apps) {
    upgrade.attempt(() => {
      if (app.hiddenWiring.length > 0 && (!app.entry || app.hiddenWiring.some(({ span }) => span !== app.span)))
        throw new Skip(
          "upgrade-api",
          app.hiddenWiring[0]?.span ?? app.span,
          "some of the app could not be followed, and may use 1.x too",
        );
      if (app.relay.handlers.length > 0 && !takesHandlers(upgrade.code, app))
        throw new Skip(
          "unsupported-app",
          app.span,
          "2.x adds its bridges in a new `Div` around the layout, which this app does not allow for",
        );
    });
  }
  const mayBeDefault = apps.some(({ relay }) =>
    relay.registries.some(({ bridge }) => bridge === undefined || bridge === DEFAULT_BRIDGES[1]),
  );
  const readsBridge = apps.some(({ files }) => files.some(({ text }) => /(\[|\.get\()["']bridge["']/.test(text)));
  upgrade.namesDefaultBridge =
    readsBridge || (mayBeDefault && calls.registry.some((call) => argumentOf(call, 2, "bridge")?.kind === "name"));
  surveyEmitters(upgrade);
  const readers = new EventReaders(upgrade);
  rewriteHandlers(upgrade, readers);
  rewriteBridges(upgrade, readers);
  upgrade.attempt(() => readers.checkCallers());
  rewriteEmitters(upgrade);
  const removed: Statement[] = [];
  for (const call of calls.registry) upgrade.attempt(() => removed.push(registryStatement(upgrade, call)));
  return removed;
}

/** An import that goes with the registry may have been what ran its module, so the files count too. */
function routesOf({ relay, files }: App): number[] {
  const live = relay.handlers.filter(({ dropped }) => !dropped);
  const served = relay.emitters.filter((emitter) =>
    live.some(({ bridge, action }) => bridge === emitter.bridge && action === emitter.action),
  );
  return [live.length, relay.emitters.length, served.length, files.length];
}

/** The edited files, once a second analysis shows the same routes and nothing new to report. */
async function verified(
  project: Project,
  analysis: AnalyzeOptions,
  lint: Lint,
  upgrade: Upgrade,
  removed: readonly Statement[],
  inEntry: boolean,
): Promise<SourceFile[] | Skip> {
  const { code, apps } = upgrade;
  const draft = new Draft();
  draft.absorb(upgrade.draft);
  const installs = orSkip(() => rewriteInstalls(upgrade, draft, inEntry));
  if (installs instanceof Skip) return installs;
  const unwanted = new Set([...removed, ...installs]);
  for (const block of new Set([...unwanted].map((statement) => code.blockOf(statement))))
    removeStatements(draft, block, unwanted);
  const { files, edited, fault } = await new Verifier(project, { ...analysis, relayVersion: "2.0" }, lint).verify(
    draft,
    code,
  );
  const after = edited?.apps.filter(({ relay }) => relay.api === 2 && relay.installs.length === 1) ?? [];
  const isAlike = (app: App): boolean =>
    after.some((other) => other.entry?.path === app.entry?.path && routesOf(other).join() === routesOf(app).join());
  const cause = fault ?? (apps.every(isAlike) ? undefined : "not every emitter would reach its handler");
  return cause ? new Skip("verification", upgrade.span, cause) : files;
}

function outcomesOf({ code, apps, obstacles }: Upgrade): Outcome[] {
  const subjects = apps.flatMap((app) => {
    const own = [
      ...app.relay.handlers.map(({ name, span }) => ({ name, span, form: "handler" })),
      ...listenersOf(app).map(({ callback: { name, span } }) => ({ name, span, form: "bridge" })),
    ];
    return own.length > 0 ? own : [{ name: app.name, span: app.span, form: "bridge" }];
  });
  const distinct = [...new Map(subjects.map((subject) => [spanKey(subject.span), subject])).values()];
  if (obstacles.length === 0)
    return distinct.map(({ name, span, form }) => migrated(name, span, form, "it is rewritten for dash-relay 2"));
  // Only what stands in the way is listed.
  return obstacles.map((obstacle) => {
    const owner = code.pathTo(obstacle.span).findLast((node) => node.kind === "function");
    return skipped(owner?.name.name ?? "<module>", obstacle.span, obstacle);
  });
}

/** Works out the rewrite of a project's dash-relay 1.x code as 2.x. It writes nothing. */
export async function upgrade(
  project: Project,
  analysis: AnalyzeOptions,
  lint: Lint,
  isExcluded?: (path: string) => boolean,
): Promise<Migration> {
  const { host } = project;
  const apps = project.apps.filter(({ relay }) => relay.api === 1);
  const [first] = apps;
  if (!first) return { outcomes: [], changes: [], requirements: [] };
  const whole = new Upgrade(codeOf(project, apps), apps, first.span);
  const removed = plan(whole);
  const { obstacles } = whole;
  let result = obstacles.length > 0 ? [] : await verified(project, analysis, lint, whole, removed, false);
  if (result instanceof Skip) result = await verified(project, analysis, lint, whole, removed, true);
  if (result instanceof Skip) obstacles.push(result);
  const changes = result instanceof Skip ? [] : changesOf(host, result);
  for (const { file } of changes)
    if (isExcluded?.(file.path))
      obstacles.push(
        new Skip("excluded", { file, start: 0, end: 0 }, "this file is excluded, and would have to change"),
      );
  const outcomes = outcomesOf(whole).sort((a, b) => compareSpans(a.span, b.span));
  return obstacles.length > 0
    ? { outcomes, changes: [], requirements: [] }
    : { outcomes, changes, requirements: [RELAY_2.requirement] };
}
