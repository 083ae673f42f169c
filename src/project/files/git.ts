import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { basename, dirname, posix } from "node:path";
import type { SourceFile } from "../../text/source.ts";
import { UsageError } from "../../base/usage-error.ts";
import { statOf } from "./disk-host.ts";
import { foldersUpFrom, nativePath, portablePath } from "./paths.ts";
import { causeOf } from "./system-error.ts";

/** Whether Git could not bring the file back as it is now. False outside a repository. */
export function isUncommitted(file: SourceFile): boolean {
  const path = realpathSync(nativePath(file.path));
  const folders = foldersUpFrom(portablePath(dirname(path), "/"));
  if (!folders.some((folder) => statOf(posix.join(folder, ".git")))) return false;
  // A repository's own config can name a program to run as its file monitor.
  const args = ["-c", "core.fsmonitor=false", "--no-optional-locks", "--literal-pathspecs", "status", "--porcelain"];
  const { status, stdout, stderr, error } = spawnSync("git", [...args, "--untracked-files=all", "--", basename(path)], {
    cwd: dirname(path),
    encoding: "utf8",
    env: { ...process.env, LC_ALL: "C" },
  });
  if (status === 0) return stdout !== "";
  if (!error && stderr.includes("not a git repository")) return false;
  const cause = error ? causeOf(error) : stderr.trim().split("\n")[0];
  throw new UsageError(
    `cannot ask git whether ${file.name} is committed: ${cause}. Pass --allow-dirty to write anyway.`,
  );
}
