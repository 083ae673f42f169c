import { cachedByObject } from "../../base/cached.ts";
import type { Failure } from "../../model/diagnostic.ts";
import { type SourceFile, spanKey } from "../../text/source.ts";
import type { AppState } from "../dash/api/app-state.ts";
import { dashOf } from "../dash/api/process.ts";
import type { Codebase } from "../python/codebase.ts";
import type { Interpreter } from "../python/interpreter.ts";
import { type Builders, findBuilders } from "./builders.ts";
import {
  anyClue,
  doesMoreThanRun,
  hasCallbacks,
  hasPages,
  mainGuardOf,
  registersCallback,
  runsApp,
  setsAnyLayout,
  setsAppLayout,
  shows,
} from "./clues.ts";
import type { ImportGraph } from "./import-graph.ts";
import { filesRun, guarded, launch } from "./launch.ts";
import { callUncalled, moduleOf, uncalledParts } from "./uncalled.ts";

/** A process, and those of its apps whose entry is the file that it started from. */
export interface Launch {
  readonly vm: Interpreter;
  apps: AppState[];
}

const startsApp = anyClue(setsAppLayout, runsApp);

function isClaimed({ entry }: Interpreter, app: AppState): boolean {
  const moments = [app.built, ...app.runs, ...app.settings.filter(({ name }) => name === "layout")];
  return moments.some(({ module }) => module?.file === entry);
}

function wiringOf(vm: Interpreter, app: AppState): string[] {
  const layouts = app.settings.filter(({ name }) => name === "layout");
  return [...layouts, ...app.registrations, ...dashOf(vm).registrations].map(({ span }) => spanKey(span));
}

/** Finds the entry of each app by running the files that may be one. */
class EntrySearch {
  readonly launches: Launch[] = [];
  private readonly reached = new Set<SourceFile>();
  /** The files that built an app which the importer left alone. */
  private readonly unclaimed = new Set<SourceFile | undefined>();
  private readonly bySite = new Map<string, { launch: Launch; app: AppState; wiring: Set<string> }[]>();

  constructor(
    private readonly codebase: Codebase,
    private readonly failures: Failure[],
  ) {}

  /** Keeps the apps that no earlier entry has in the same form or a fuller one, and drops the poorer forms. */
  private accept(vm: Interpreter, claimed: readonly AppState[]): void {
    const launch: Launch = { vm, apps: [] };
    for (const app of claimed) {
      const wiring = new Set(wiringOf(vm, app));
      const known = this.bySite.get(spanKey(app.span)) ?? [];
      const conflicting = known.filter((other) => other.launch !== launch && this.isSameBuild(other, vm, app));
      if (conflicting.some((other) => [...wiring].every((place) => other.wiring.has(place)))) continue;
      for (const other of conflicting) {
        if ([...other.wiring].every((place) => wiring.has(place)))
          other.launch.apps = other.launch.apps.filter((kept) => kept !== other.app);
      }
      launch.apps.push(app);
      this.bySite.set(spanKey(app.span), [...known, { launch, app, wiring }]);
    }
    if (launch.apps.length === 0) return;
    this.launches.push(launch);
    for (const app of dashOf(vm).apps) if (!claimed.includes(app)) this.unclaimed.add(app.built.module?.file);
    for (const file of filesRun(vm)) this.reached.add(file);
  }

  /** Two scripts that hand a factory their own arguments build two apps; a bare call of it builds the same one. */
  private isSameBuild(other: { launch: Launch; app: AppState }, vm: Interpreter, app: AppState): boolean {
    const ids = (process: Interpreter): number => dashOf(process).identified.size;
    const isBare = ({ callers }: AppState): boolean => {
      const outermost = callers.at(-1);
      const call = outermost && this.codebase.index.nodeAt(outermost, "call");
      return !outermost || (call !== undefined && call.args.length + call.keywords.length === 0);
    };
    return (
      (isBare(other.app) && isBare(app)) || (ids(other.launch.vm) === ids(vm) && (isBare(other.app) || isBare(app)))
    );
  }

  runScript(file: SourceFile, claims: (vm: Interpreter, app: AppState) => boolean = isClaimed): void {
    guarded(this.failures, file, () => {
      const vm = launch(this.codebase, file, true);
      this.accept(
        vm,
        dashOf(vm).apps.filter((app) => claims(vm, app)),
      );
    });
  }

  runScripts(graph: ImportGraph, { scripts, factories }: Builders): void {
    const { index } = this.codebase;
    const starts = cachedByObject((file: SourceFile) => shows(index.of(file), startsApp));
    const guardOf = cachedByObject((file: SourceFile) => mainGuardOf(index.of(file)));
    const above = graph.above([...scripts, ...factories.map(({ definition }) => definition.file)]);
    const candidates = [...above].filter((file) => scripts.has(file) || starts(file));
    const rank = (file: SourceFile): number => Number(!guardOf(file)) + Number(!starts(file));
    const ordered = graph.importersFirst(candidates.sort((a, b) => rank(a) - rank(b) || (a.path < b.path ? 1 : -1)));
    // A page may import its app, but it is the app that runs the page.
    const isPage = (file: SourceFile): boolean => hasPages(index, file) && !shows(index.of(file), setsAppLayout);
    for (const file of [...ordered.filter((file) => !isPage(file)), ...ordered.filter(isPage)]) {
      // A page that its app has run may build an app of its own, and never use it.
      if (this.reached.has(file) && isPage(file)) continue;
      const guard = guardOf(file);
      const buildsAsScript = guard !== undefined && scripts.has(file) && doesMoreThanRun(index.of(file), guard);
      if (!this.reached.has(file) || this.unclaimed.has(file) || buildsAsScript) this.runScript(file);
    }
  }

  /** An app that nobody runs may be put together by a module that only imports its parts, for a server to import in turn. */
  runAssemblers(graph: ImportGraph, files: readonly SourceFile[]): void {
    const idle = this.launches.filter(({ apps }) => apps.some((app) => app.runs.length === 0));
    const sites = new Set(idle.flatMap(({ apps }) => apps.map((app) => spanKey(app.span))));
    const builders = idle.flatMap(({ apps }) => apps.flatMap((app) => app.built.module?.file ?? []));
    const { index } = this.codebase;
    const wires = (file: SourceFile): boolean => hasCallbacks(index, file) || hasPages(index, file);
    const candidates = graph.above(builders);
    const missing = idle.length === 0 ? [] : files.filter((file) => !this.reached.has(file) && wires(file));
    // A module that imports them only through code that has run would run just that code again.
    for (const file of graph.above(missing, this.reached)) {
      if (!candidates.has(file) || this.reached.has(file) || graph.isImported(file) || wires(file)) continue;
      this.runScript(
        file,
        (_, app) => sites.has(spanKey(app.span)) && app.settings.some(({ name }) => name === "layout"),
      );
    }
  }

  runFactories({ factories }: Builders): void {
    for (const { definition, clue, roots } of factories) {
      const isBuilt =
        roots.length > 0 &&
        roots.every((root) => uncalledParts(this.codebase, root.definition, root.clue).length === 0);
      const index = this.codebase.index.of(definition.file);
      if (isBuilt && !setsAppLayout(index, definition)) continue;
      const isSubclass = definition.kind === "class" && definition.bases.some((base) => clue(index, base));
      const parts = uncalledParts(this.codebase, definition, isSubclass ? setsAnyLayout : clue);
      if (parts.length === 0) continue;
      guarded(this.failures, definition.file, () => {
        const vm = launch(this.codebase, definition.file, false);
        const before = dashOf(vm).apps.length;
        vm.module = moduleOf(vm, definition.file);
        callUncalled(vm, definition, anyClue(clue, registersCallback, setsAnyLayout));
        vm.module = undefined;
        this.accept(vm, dashOf(vm).apps.slice(before));
      });
    }
  }
}

/** Runs the start-up of every app among the files, or of the entries that are given. */
export function launchApps(
  codebase: Codebase,
  graph: ImportGraph,
  files: readonly SourceFile[],
  entries: readonly string[] | undefined,
  failures: Failure[],
): Launch[] {
  const search = new EntrySearch(codebase, failures);
  if (entries?.length) {
    for (const path of entries) {
      const file = codebase.host.read(path);
      if (file) search.runScript(file, () => true);
      else failures.push({ file: path, message: "the entry could not be read" });
    }
    return search.launches;
  }
  const builders = findBuilders(codebase, graph, files);
  search.runScripts(graph, builders);
  search.runAssemblers(graph, files);
  search.runFactories(builders);
  return search.launches.filter(({ apps }) => apps.length > 0);
}
