import { analyze } from "../analyze/index.ts";
import { UsageError } from "../base/usage-error.ts";
import { discover } from "./files/discover.ts";
import { earlierFiles } from "./files/earlier-files.ts";
import { nativePath, portablePath } from "./files/paths.ts";
import type { RevisionChanges } from "./files/revision.ts";
import { openWorkspace, type ProjectOptions, type Workspace } from "./workspace.ts";

/** The same paths and flags in a revision, under the config that it had; `undefined` if none of it was there. */
export async function openEarlier(
  current: Workspace,
  revision: string,
  changes: RevisionChanges,
  options: ProjectOptions,
): Promise<Workspace | undefined> {
  const { cwd, analysis, project } = current;
  const system = earlierFiles(changes, cwd);
  const existed = (written: string): boolean => system.exists(portablePath(written, nativePath(cwd)));
  const targets = analysis.targets ?? [];
  // A page that is new stands for the apps that it is now in.
  const entries = targets.every(system.exists) ? [] : project.apps.flatMap(({ entry }) => entry?.path ?? []);
  const paths = [...targets, ...entries].filter(system.exists).map((path) => nativePath(path));
  if (paths.length === 0) return undefined;
  const earlierOptions = {
    ...options,
    ...(options.entries && { entries: options.entries.filter(existed) }),
    ...(options.sourceRoots && { sourceRoots: options.sourceRoots.filter(existed) }),
    ...(options.config && !existed(options.config) && { config: undefined }),
  };
  try {
    return await openWorkspace(paths, earlierOptions, { system, discover, analyze });
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`in \`${revision}\`: ${error.message}`) : error;
  }
}
