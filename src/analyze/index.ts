import { setImmediate } from "node:timers/promises";
import type { App } from "../model/app.ts";
import type { Failure } from "../model/diagnostic.ts";
import { compareSpans, type SourceFile, type SourceHost, type Span, spanKey } from "../text/source.ts";
import { appOf } from "./apps/app-model.ts";
import { type Launch, launchApps } from "./apps/entries.ts";
import { ImportGraph } from "./apps/import-graph.ts";
import { filesRun, guarded } from "./apps/launch.ts";
import { type Assembled, attachLostCallbacks } from "./apps/lost.ts";
import { dataFiles, searchedFiles } from "./apps/scope.ts";
import { findStrays, type StrayFile } from "./apps/unreached.ts";
import { dashOf } from "./dash/api/process.ts";
import { assembleApps } from "./dash/extract/extract-apps.ts";
import { leftoverRegions } from "./dash/extract/leftovers.ts";
import { prepareScripts } from "./javascript/index.ts";
import { libraries } from "./libraries/index.ts";
import { type AnalyzeOptions, isTargeted } from "./options.ts";
import type { Project } from "./project.ts";
import { Workspace } from "./python/codebase.ts";
import { loadParser } from "./python/syntax/parser.ts";

const IMPORTS_DASH = /dash(?<=^\s*(?:from|import)\s+dash)(?:_\w+)?\b/m;

function assemble({ vm, apps }: Launch): Assembled[] {
  const assemblies = assembleApps(vm);
  const leftovers = leftoverRegions(vm, assemblies, assemblies[0]?.span ?? { file: vm.entry, start: 0, end: 0 });
  const facts = { files: filesRun(vm), apiUses: dashOf(vm).apiUses, leftovers };
  const all = assemblies.map((assembly) => {
    const siblings: App[] = [];
    return { assembly, siblings, app: appOf(assembly, vm.entry, siblings, facts) };
  });
  for (const { app, siblings } of all) for (const other of all) if (other.app !== app) siblings.push(other.app);
  return all.filter(({ assembly: { state } }) => state && apps.includes(state));
}

function strayApp({ assembly }: StrayFile): App {
  const { file } = assembly.span;
  const apiUses = dashOf(assembly.vm).apiUsesIn(file);
  return appOf(assembly, undefined, [], { files: [file], apiUses, leftovers: [] });
}

function byEntry(a: App, b: App): number {
  const start = (app: App): Span => ({ file: app.entry ?? app.span.file, start: 0, end: 0 });
  return Number(!a.entry) - Number(!b.entry) || compareSpans(start(a), start(b)) || compareSpans(a.span, b.span);
}

function evaluateProject(workspace: Workspace): Project {
  const { host, options, lease } = workspace;
  const failures: Failure[] = [];
  const files = searchedFiles(host, options.targets).filter(({ path }) => !workspace.isReplacedByModel(path));
  const graph = new ImportGraph(workspace.finder, files.length > 1 ? files : []);
  workspace.dataFiles = dataFiles(graph, files);
  const isWanted = (file: SourceFile): boolean => isTargeted(file.path, options.targets);

  const assembled: Assembled[] = [];
  for (const launch of launchApps(workspace, graph, files, options.entries, failures)) {
    guarded(failures, launch.vm.entry, () => assembled.push(...assemble(launch)));
  }
  const reached = new Set(assembled.flatMap(({ app }) => app.files));
  const known = new Set(assembled.flatMap(({ assembly }) => [...dashOf(assembly.vm).places].map(spanKey)));
  const strayFiles = findStrays(workspace, files.filter(isWanted), reached, known, failures);
  attachLostCallbacks(assembled, strayFiles);

  const apps = [...assembled.map(({ app }) => app), ...strayFiles.map(strayApp)]
    .filter((app) => app.files.some(isWanted) || app.lostCallbacks.some(({ callback }) => isWanted(callback.span.file)))
    .sort(byEntry);
  const relevant = new Set([
    ...apps.flatMap((app) => app.files),
    ...files.filter((file) => isWanted(file) && IMPORTS_DASH.test(file.text)),
  ]);
  const problems = [...relevant].flatMap((file) => workspace.parse(file).problems);
  for (const { cause, span, message } of problems)
    if (cause === "limit") failures.push({ file: span.file.name, message });
  return {
    lease,
    apps,
    fileCount: host.pythonFiles.length,
    dashFiles: [...relevant],
    syntaxErrors: problems.filter(({ cause }) => cause === "syntax"),
    failures,
    host,
    parse: (file) => workspace.parse(file),
  };
}

/** Finds the apps of a project and evaluates each. */
export async function analyze(host: SourceHost, options: AnalyzeOptions = {}): Promise<Project> {
  // The conditions of earlier analyses are freed only between turns of the event loop.
  await setImmediate();
  const workspace = new Workspace(host, await loadParser(), libraries, options);
  const project = workspace.lease.use(() => evaluateProject(workspace));
  await prepareScripts(
    host,
    project.apps.flatMap((app) => [app, ...app.siblings]),
  );
  return project;
}
