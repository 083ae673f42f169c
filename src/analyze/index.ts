import { cachedByObject } from "../base/cached.ts";
import { groupsByKey } from "../base/grouping.ts";
import type { App } from "../model/app.ts";
import type { Failure } from "../model/diagnostic.ts";
import { compareSpans, type SourceFile, type SourceHost, type Span, spanKey } from "../text/source.ts";
import { appOf } from "./apps/app-model.ts";
import { usesDash } from "./apps/clues.ts";
import { type Launch, launchApps } from "./apps/entries.ts";
import { ImportGraph } from "./apps/import-graph.ts";
import { filesRun, guarded } from "./apps/launch.ts";
import { attachLostCallbacks, type ExtractedApp } from "./apps/lost.ts";
import { searchedFiles } from "./apps/scope.ts";
import { Revision } from "./apps/revision.ts";
import { findUnreached, type UnreachedFile } from "./apps/unreached.ts";
import { dashOf } from "./dash/api/process.ts";
import { extractApps, type Extraction } from "./dash/extract/extract-apps.ts";
import { leftoverRegions } from "./dash/extract/leftovers.ts";
import { ScenarioRunner } from "./dash/run/behaviour/index.ts";
import { prepareScripts } from "./javascript/index.ts";
import { libraries } from "./libraries/index.ts";
import { type AnalyzeOptions, isTargeted } from "./options.ts";
import type { Project } from "./project.ts";
import { Codebase } from "./python/codebase.ts";
import type { Interpreter } from "./python/interpreter.ts";
import { loadParser } from "./python/syntax/parser.ts";
import { uncheckedCode } from "./apps/unchecked.ts";

/** A process whose callbacks and layouts have run. */
interface Settled extends Launch, Extraction {
  readonly files: readonly SourceFile[];
  /** Takes back what making its model has logged. */
  undoModel?: () => void;
}

/** All that was run, which a model is made from. */
interface Evaluation {
  readonly codebase: Codebase;
  readonly files: readonly SourceFile[];
  readonly settled: readonly Settled[];
  readonly unreachedFiles: readonly UnreachedFile[];
  readonly failures: readonly Failure[];
}

const evaluations = new WeakMap<Project, Evaluation>();

function appsOf({ vm, apps, appBuilders, files, finish }: Settled): ExtractedApp[] {
  finish();
  const leftovers = leftoverRegions(vm, appBuilders, appBuilders[0]?.span ?? { file: vm.entry, start: 0, end: 0 });
  const facts = { files, apiUses: dashOf(vm).apiUses, leftovers };
  const all = appBuilders.map((appBuilder) => {
    const siblings: App[] = [];
    return { appBuilder, siblings, app: appOf(appBuilder, vm.entry, siblings, facts) };
  });
  for (const { app, siblings } of all) for (const other of all) if (other.app !== app) siblings.push(other.app);
  return all.filter(({ appBuilder: { state } }) => state && apps.includes(state));
}

function unreachedApps(unreachedFiles: readonly UnreachedFile[]): App[] {
  const apiUsesByFile = cachedByObject((vm: Interpreter) => groupsByKey(dashOf(vm).apiUses, ({ span }) => span.file));
  return unreachedFiles.map(({ appBuilder }) => {
    const { file } = appBuilder.span;
    const apiUses = apiUsesByFile(appBuilder.vm).get(file) ?? [];
    return appOf(appBuilder, undefined, [], { files: [file], apiUses, leftovers: [] });
  });
}

function byEntry(a: App, b: App): number {
  const start = (app: App): Span => ({ file: app.entry ?? app.span.file, start: 0, end: 0 });
  return Number(!a.entry) - Number(!b.entry) || compareSpans(start(a), start(b)) || compareSpans(a.span, b.span);
}

function evaluate(codebase: Codebase): Evaluation {
  const { host, options } = codebase;
  const failures: Failure[] = [];
  const files = searchedFiles(host, options.targets).filter(({ path }) => !codebase.isReplacedByModel(path));
  const graph = new ImportGraph(codebase.index, files);
  const isWanted = (file: SourceFile): boolean => isTargeted(file.path, options.targets);

  const settled: Settled[] = [];
  for (const launch of launchApps(codebase, graph, files, options.entries, failures)) {
    const { vm } = launch;
    guarded(failures, vm.entry, () => settled.push({ ...launch, ...extractApps(vm), files: filesRun(vm) }));
  }
  const reached = new Set(settled.flatMap((process) => process.files));
  const known = new Set(settled.flatMap(({ vm }) => [...dashOf(vm).places].map(spanKey)));
  const unreachedFiles = findUnreached(codebase, files.filter(isWanted), reached, known, failures);
  return { codebase, files, settled, unreachedFiles, failures };
}

function modelOf(evaluation: Evaluation): Project {
  const { codebase, files, settled, unreachedFiles } = evaluation;
  const { host, options } = codebase;
  const failures = [...evaluation.failures];
  const isWanted = (file: SourceFile): boolean => isTargeted(file.path, options.targets);
  const extracted: ExtractedApp[] = [];
  for (const process of settled) {
    const { journal, entry } = process.vm;
    guarded(failures, entry, () => (process.undoModel = journal.recording(() => extracted.push(...appsOf(process)))));
  }
  attachLostCallbacks(extracted, unreachedFiles);

  const scenarios = new ScenarioRunner();
  for (const {
    appBuilder: { vm, writers },
  } of [...extracted, ...unreachedFiles])
    for (const { model, plan, outputShape } of writers) scenarios.add(vm, { model, plan, outputShape });
  const apps = [...extracted.map(({ app }) => app), ...unreachedApps(unreachedFiles)]
    .filter((app) => app.files.some(isWanted) || app.lostCallbacks.some(({ callback }) => isWanted(callback.span.file)))
    .sort(byEntry);
  const relevant = new Set([
    ...apps.flatMap((app) => app.files),
    ...files.filter((file) => isWanted(file) && usesDash(codebase.index, file)),
  ]);
  const problems = [...relevant].flatMap((file) => codebase.parse(file).problems);
  for (const { cause, span, message } of problems)
    if (cause === "limit") failures.push({ file: span.file.name, message });
  return {
    apps,
    fileCount: host.pythonFiles.length,
    dashFiles: [...relevant],
    syntaxErrors: problems.filter(({ cause }) => cause === "syntax"),
    unchecked: uncheckedCode(codebase.index, files, apps),
    failures,
    scenarios,
    host,
    index: codebase.index,
    parse: (file) => codebase.parse(file),
  };
}

async function projectOf(evaluation: Evaluation): Promise<Project> {
  const project = modelOf(evaluation);
  if (project.failures.length === 0) evaluations.set(project, evaluation);
  await prepareScripts(
    project.host,
    project.apps.flatMap((app) => [app, ...app.siblings]),
  );
  return project;
}

/** Finds the apps of a project and evaluates each. */
export async function analyze(host: SourceHost, options: AnalyzeOptions = {}): Promise<Project> {
  return projectOf(evaluate(new Codebase(host, await loadParser(), libraries, options)));
}

/**
 * What `analyze` would give once these Python files are edited, by running again only the callbacks and layouts that
 * entered what has changed; `undefined` where that is not sure to give the same. It changes the project's files and
 * syntax in place, so afterwards the project is good for nothing but another try.
 */
export async function revise(project: Project, edited: readonly SourceFile[]): Promise<Project | undefined> {
  const evaluation = evaluations.get(project);
  const revision = evaluation && Revision.of(evaluation.codebase, edited);
  if (!revision) return undefined;
  evaluations.delete(project);
  const { settled, unreachedFiles } = evaluation;
  for (const { undoModel } of settled) undoModel?.();
  const processes = new Set([...settled, ...unreachedFiles.map(({ appBuilder }) => appBuilder)].map(({ vm }) => vm));
  const revised = revision.applyTo(processes) ? await projectOf(evaluation) : undefined;
  return revised?.failures.length === 0 ? revised : undefined;
}
