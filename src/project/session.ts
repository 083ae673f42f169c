import { analyze } from "../analyze/index.ts";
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
  private isUnwanted: (() => boolean) | undefined;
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
    if (hasOtherPaths || !edited.every(isPythonPath)) this.discoveries.clear();
    if (hasOtherPaths || edited.length > 0) this.checked = undefined;
    return this.checked === undefined;
  }

  /**
   * The findings as of the last `refresh`; `undefined` if it stopped because `isUnwanted` said yes. Bad settings throw a
   * `UsageError`. What an earlier call gave is no longer to be used.
   */
  async check(isUnwanted?: () => boolean): Promise<Checked | undefined> {
    this.isUnwanted = isUnwanted;
    try {
      return (this.checked ??= await this.run());
    } catch (error) {
      if (error instanceof Interrupted) return undefined;
      throw error;
    } finally {
      this.isUnwanted = undefined;
    }
  }

  /** The analysis and the rules go on after any error, so this is called again after each. */
  private readonly stopIfUnwanted = (): void => {
    if (this.isUnwanted?.()) throw new Interrupted();
  };

  private async run(): Promise<Checked> {
    const options = { ...this.options, onProgress: this.stopIfUnwanted };
    const workspace = await openWorkspace(this.paths, options, this.steps());
    this.stopIfUnwanted();
    if (workspace.baseline !== undefined) this.files.watch(workspace.baseline);
    const report = checkWorkspace(workspace);
    if (report.failures.length > 0) this.stopIfUnwanted();
    return { workspace, report };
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
      analyze,
    };
  }
}
