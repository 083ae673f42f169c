import { realpathSync } from "node:fs";
import { posix } from "node:path";
import { UsageError } from "../../base/usage-error.ts";
import { isWithin } from "../../text/paths.ts";
import { runGit } from "./git.ts";
import { nativePath, portablePath } from "./paths.ts";
import { repositoryTop } from "./project-root.ts";
import { causeOf } from "./system-error.ts";

export interface EarlierFile {
  /** A link holds the path that it leads to. */
  readonly isLink: boolean;
  readonly bytes: () => Buffer;
}

export interface RevisionChanges {
  /** The real path of the repository. */
  readonly top: string;
  /** The files in which a revision differs from the disk; `undefined` for those that it lacks. */
  readonly files: ReadonlyMap<string, EarlierFile | undefined>;
}

const LINK_MODE = "120000";
const ABSENT_MODE = "000000";

function commitOf(top: string, revision: string, fromMergeBase: boolean): string {
  const ask = (command: readonly string[], failure: string): string => {
    try {
      return String(runGit(top, command)).trim();
    } catch (error) {
      // Git is silent where it only found nothing.
      if (error instanceof Error && error.message !== "") throw error;
      throw new UsageError(`${failure} A shallow clone, as in CI, may have to fetch more.`);
    }
  };
  const commit = ask(
    ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`],
    `\`${revision}\` is not a commit of this repository.`,
  );
  return fromMergeBase
    ? ask(["merge-base", commit, "HEAD"], `\`${revision}\` and HEAD have no commit in common.`)
    : commit;
}

/** In one run of git. A blob that the clone lacks is left out. */
function readBlobs(top: string, ids: readonly string[]): Map<string, Buffer> {
  const output = runGit(top, ["cat-file", "--batch"], ids.map((id) => `${id}\n`).join(""));
  const blobs = new Map<string, Buffer>();
  for (let start = 0; start < output.length;) {
    const end = output.indexOf("\n", start);
    const [id = "", , size] = output.toString("latin1", start, end).split(" ");
    start = end + 1;
    if (size === undefined) continue;
    blobs.set(id, output.subarray(start, start + Number(size)));
    start += Number(size) + 1;
  }
  return blobs;
}

/** Without those of Python environments, which a project may have forgotten to ignore. */
function untrackedFiles(top: string): string[] {
  const names = String(runGit(top, ["ls-files", "-z", "--others", "--exclude-standard"])).split("\0");
  const environments = names.flatMap((name) => /^(.+)\/(?:pyvenv\.cfg|conda-meta\/history)$/.exec(name)?.[1] ?? []);
  return names.filter((name) => name !== "" && !environments.some((folder) => isWithin(folder, name)));
}

function changesSince(top: string, commit: string): Map<string, EarlierFile | undefined> {
  const listing = runGit(top, [
    "diff-index",
    "-z",
    "--raw",
    "--no-abbrev",
    "--no-renames",
    "--ignore-submodules",
    commit,
    "--",
  ]);
  const entries = Array.from(
    String(listing).matchAll(/:(\d+) \d+ (\w+) [^\0]*\0([^\0]*)\0/g),
    ([, mode, id = "", name = ""]) => ({ mode, id, name }),
  );
  const modules = entries.filter(({ mode, name }) => mode !== ABSENT_MODE && /\.pyw?$/.test(name));
  const prefetched = readBlobs(
    top,
    modules.map(({ id }) => id),
  );
  const pathOf = (name: string): string => portablePath(name, top);
  const changes = new Map<string, EarlierFile | undefined>(
    untrackedFiles(top).map((name) => [pathOf(name), undefined]),
  );
  for (const { mode, id, name } of entries) {
    const bytes = (): Buffer => prefetched.get(id) ?? runGit(top, ["cat-file", "blob", id]);
    changes.set(pathOf(name), mode === ABSENT_MODE ? undefined : { isLink: mode === LINK_MODE, bytes });
  }
  // Ignored files are on both sides, so both need the same list of them.
  for (const path of changes.keys()) if (posix.basename(path) === ".gitignore") changes.delete(path);
  return changes;
}

/** Asks the repository that holds `folder`. With `fromMergeBase`, the revision is the commit at which HEAD left it. */
export function readRevision(folder: string, revision: string, fromMergeBase: boolean): RevisionChanges {
  const top = repositoryTop(portablePath(realpathSync(nativePath(folder)), "/"));
  if (top === undefined) throw new UsageError(`cannot read \`${revision}\`: this is not a Git repository.`);
  try {
    return { top, files: changesSince(nativePath(top), commitOf(nativePath(top), revision, fromMergeBase)) };
  } catch (error) {
    throw error instanceof UsageError
      ? error
      : new UsageError(`cannot read \`${revision}\` with git: ${causeOf(error)}.`);
  }
}
