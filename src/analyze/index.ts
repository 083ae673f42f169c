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
import { findUnreached, type UnreachedFile } from "./apps/unreached.ts";
import { dashOf } from "./dash/api/process.ts";
import { extractApps } from "./dash/extract/extract-apps.ts";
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

function extract({ vm, apps }: Launch): ExtractedApp[] {
  const appBuilders = extractApps(vm);
  const leftovers = leftoverRegions(vm, appBuilders, appBuilders[0]?.span ?? { file: vm.entry, start: 0, end: 0 });
  const facts = { files: filesRun(vm), apiUses: dashOf(vm).apiUses, leftovers };
  const all = appBuilders.map((appBuilder) => {
    const siblings: App[] = [];
    return { appBuilder, siblings, app: appOf(appBuilder, vm.entry, siblings, facts) };
  });
  for (const { app, siblings } of all) for (const other of all) if (other.app !== app) siblings.push(other.app);
  return all.filter(({ appBuilder: { state } }) => state && apps.includes(state));
}

const apiUsesByFile = cachedByObject((vm: Interpreter) => groupsByKey(dashOf(vm).apiUses, ({ span }) => span.file));

function unreachedApp({ appBuilder }: UnreachedFile): App {
  const { file } = appBuilder.span;
  const apiUses = apiUsesByFile(appBuilder.vm).get(file) ?? [];
  return appOf(appBuilder, undefined, [], { files: [file], apiUses, leftovers: [] });
}

function byEntry(a: App, b: App): number {
  const start = (app: App): Span => ({ file: app.entry ?? app.span.file, start: 0, end: 0 });
  return Number(!a.entry) - Number(!b.entry) || compareSpans(start(a), start(b)) || compareSpans(a.span, b.span);
}

function evaluateProject(codebase: Codebase): Project {
  const { host, options } = codebase;
  const failures: Failure[] = [];
  const files = searchedFiles(host, options.targets).filter(({ path }) => !codebase.isReplacedByModel(path));
  const graph = new ImportGraph(codebase.index, files);
  const isWanted = (file: SourceFile): boolean => isTargeted(file.path, options.targets);

  const extracted: ExtractedApp[] = [];
  for (const launch of launchApps(codebase, graph, files, options.entries, failures)) {
    guarded(failures, launch.vm.entry, () => extracted.push(...extract(launch)));
  }
  const reached = new Set(extracted.flatMap(({ app }) => app.files));
  const known = new Set(extracted.flatMap(({ appBuilder }) => [...dashOf(appBuilder.vm).places].map(spanKey)));
  const unreachedFiles = findUnreached(codebase, files.filter(isWanted), reached, known, failures);
  attachLostCallbacks(extracted, unreachedFiles);

  const scenarios = new ScenarioRunner();
  for (const {
    appBuilder: { vm, writers },
  } of [...extracted, ...unreachedFiles])
    for (const { model, plan, outputShape } of writers) scenarios.add(vm, { model, plan, outputShape });
  const apps = [...extracted.map(({ app }) => app), ...unreachedFiles.map(unreachedApp)]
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

/** Finds the apps of a project and evaluates each. */
export async function analyze(host: SourceHost, options: AnalyzeOptions = {}): Promise<Project> {
  const codebase = new Codebase(host, await loadParser(), libraries, options);
  const project = evaluateProject(codebase);
  await prepareScripts(
    host,
    project.apps.flatMap((app) => [app, ...app.siblings]),
  );
  return project;
}
