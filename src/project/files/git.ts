import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { UsageError } from "../../base/usage-error.ts";
import type { SourceFile } from "../../text/source.ts";
import { nativePath, portablePath } from "./paths.ts";
import { repositoryTop } from "./project-root.ts";
import { causeOf } from "./system-error.ts";

/** What a git command prints. It throws git's reason when it fails. */
export function runGit(folder: string, command: readonly string[], input?: string): Buffer {
  // A repository's own config can name a program to run as its file monitor.
  const options = ["-c", "core.fsmonitor=false", "--no-optional-locks", "--literal-pathspecs"];
  const { status, stdout, stderr, error } = spawnSync("git", [...options, ...command], {
    cwd: folder,
    input,
    maxBuffer: Infinity,
    env: { ...process.env, LC_ALL: "C" },
  });
  if (status === 0) return stdout;
  throw new Error(error ? causeOf(error) : String(stderr).trim().split("\n")[0]);
}

/** What a git command prints for the file at that path; `undefined` outside a repository. */
function askGit(command: readonly string[], path: string, name: string): string | undefined {
  try {
    return String(runGit(dirname(path), [...command, "--", basename(path)]));
  } catch (error) {
    const cause = causeOf(error);
    if (cause.includes("not a git repository")) return undefined;
    throw new UsageError(`cannot ask git whether ${name} is committed: ${cause}. Pass --allow-dirty to write anyway.`);
  }
}

/** Whether Git could not bring the file back as it is now. False outside a repository. */
export function isUncommitted(file: SourceFile): boolean {
  const path = realpathSync(nativePath(file.path));
  if (repositoryTop(portablePath(dirname(path), "/")) === undefined) return false;
  const entry = askGit(["ls-files", "-v"], path, file.name);
  if (entry === undefined) return false;
  // `status` is silent on a file that is ignored, or marked `assume-unchanged` or `skip-worktree`. The rest have an H.
  return !entry.startsWith("H") || askGit(["status", "--porcelain"], path, file.name) !== "";
}
