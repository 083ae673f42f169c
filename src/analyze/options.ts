import { isWithin } from "../text/paths.ts";
import type { SourceFile } from "../text/source.ts";

/** Paths are written like `SourceFile.path`. */
export interface AnalyzeOptions {
  /** Files and folders that the user named. Test files count only when named, or in a named test folder. */
  readonly targets?: readonly string[];
  /** Modules to run as entries, in place of those that would be found. */
  readonly entries?: readonly string[];
  /** Folders to import from, before those that would be found. */
  readonly sourceRoots?: readonly string[];
  readonly dashVersion?: string;
  readonly relayVersion?: string;
  /** Told of each file as it is parsed. */
  readonly onProgress?: (file: SourceFile) => void;
  /** Told before each run of a callback or layout function. */
  readonly onRun?: () => void;
}

export function isTargeted(path: string, targets: readonly string[] | undefined): boolean {
  return targets === undefined || targets.length === 0 || targets.some((target) => isWithin(target, path));
}
