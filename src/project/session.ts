import { analyze, revise } from "../analyze/index.ts";
import type { Report } from "../report/diagnostics/report.ts";
import { isPythonPath } from "../text/source.ts";
import { checkWorkspace } from "./check-workspace.ts";
import { discover, type Discovery } from "./files/discover.ts";
import { KeptFiles } from "./files/kept-files.ts";
import type { UnsavedTexts } from "./files/unsaved.ts";
import { openWorkspace, type ProjectOptions, type Steps, workingFolder, type Workspace } from "./workspace.ts";

export interface Checked {
  readonly workspace: Workspace;
  readonly report: Report;
  /** Only the callbacks and layouts that an edit touched were run again. */
  readonly isRevised: boolean;
}

/** Looking at the disk takes at most about a fiftieth of the time. */
const LOOKS_APART = 50;
const MIN_PAUSE_MS = 250;

class Interrupted extends Error {}

/** A project that is checked again after each change. It gives what a cold run would, and keeps the work that still holds. */
export class Session {
  private readonly files: KeptFiles;
  private readonly discoveries = new Map<string, Discovery>();
  private checked: Checked | undefined;
  /** The last analysis, as long as only Python files have changed since, and which those are. */
  private base: { readonly workspace: Workspace; readonly edited: Set<string> } | undefined;
  private isUnwanted: (() => boolean) | undefined;
  private isStopped = false;
  /** How long to wait before the next `refresh`, when nothing tells of a change. */
  pauseMs = MIN_PAUSE_MS;

  constructor(
    private readonly paths: readonly string[],
    private readonly options: Omit<ProjectOptions, "texts" | "onProgress"> = {},
  ) {
    this.files = new KeptFiles(workingFolder(options));
  }

  /** Takes in what has changed, on the disk and among the unsaved texts. Says whether `check` has work to do. */
  refresh(texts: UnsavedTexts = new Map()): boolean {
    const start = performance.now();
    const { edited, hasOtherPaths } = this.files.refresh(texts);
    this.pauseMs = Math.max(MIN_PAUSE_MS, LOOKS_APART * (performance.now() - start));
    for (const path of edited) this.base?.edited.add(path);
    if (hasOtherPaths || !edited.every(isPythonPath)) {
      this.discoveries.clear();
      this.base = undefined;
    }
    if (hasOtherPaths || edited.length > 0) this.checked = undefined;
    return this.checked === undefined;
  }

  /**
   * The findings as of the last `refresh`; `undefined` if it stopped because `isUnwanted` said yes. Bad settings throw a
   * `UsageError`. What an earlier call gave is no longer to be used.
   */
  async check(isUnwanted?: () => boolean): Promise<Checked | undefined> {
    try {
      return (this.checked ??= await this.run(isUnwanted));
    } catch (error) {
      if (error instanceof Interrupted) return undefined;
      throw error;
    } finally {
      this.isUnwanted = undefined;
      this.isStopped = false;
    }
  }

  /** The analysis goes on after any error, so it is stopped again at each step, and its result is dropped. */
  private readonly stopIfUnwanted = (): void => {
    if ((this.isStopped ||= this.isUnwanted?.() === true)) throw new Interrupted();
  };

  private async run(isUnwanted: (() => boolean) | undefined): Promise<Checked> {
    // A revision is short, and stopping it halfway would lose the analysis that it changes.
    const revised = await this.revise();
    this.isUnwanted = isUnwanted;
    const workspace = revised ?? (await openWorkspace(this.paths, this.options, this.steps()));
    if (this.isStopped) throw new Interrupted();
    this.base = { workspace, edited: new Set() };
    if (workspace.baseline !== undefined) this.files.watch(workspace.baseline);
    // The rules may run callbacks too, which are not to be stopped halfway either.
    this.isUnwanted = undefined;
    const report = checkWorkspace(workspace, () => {
      if (isUnwanted?.()) throw new Interrupted();
    });
    return { workspace, report, isRevised: revised !== undefined };
  }

  private async revise(): Promise<Workspace | undefined> {
    if (!this.base) return undefined;
    const { workspace, edited } = this.base;
    try {
      const project = await revise(workspace.project, [...edited].map(this.files.read));
      return project && { ...workspace, project };
    } catch (error) {
      // A file is gone or the edit is too deep to compare, and a whole analysis will say so.
      if (process.env.RELAY_LINT_DEBUG) throw error;
      return undefined;
    }
  }

  private steps(): Steps {
    return {
      system: this.files,
      discover: (starts, ...rest) => {
        const key = starts.join("\0");
        const discovery = this.discoveries.get(key) ?? discover(starts, ...rest);
        this.discoveries.set(key, discovery);
        return discovery;
      },
      analyze: (host, options) =>
        analyze(host, { ...options, onProgress: this.stopIfUnwanted, onRun: this.stopIfUnwanted }),
    };
  }
}
