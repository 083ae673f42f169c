import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const repositoryRoot = fileURLToPath(new URL("../..", import.meta.url));

function git(...args: string[]): Buffer {
  return execFileSync("git", args, { cwd: repositoryRoot, maxBuffer: Infinity, stdio: ["ignore", "pipe", "pipe"] });
}

function commitOf(revision: string): string {
  try {
    return git("rev-parse", "--verify", "--end-of-options", `${revision}^{commit}`).toString().trim();
  } catch {
    throw new Error(`\`${revision}\` is not a revision of this repository`);
  }
}

/** Builds a Git revision of relay-lint, once, and gives the folder of that checkout. */
export function buildRevision(revision: string): string {
  const commit = commitOf(revision);
  const cwd = join(repositoryRoot, ".cache/revisions", commit);
  if (existsSync(join(cwd, "dist/cli.js"))) return cwd;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  execFileSync("tar", ["-x"], { cwd, input: git("archive", commit) });
  const lockOf = (folder: string): string => readFileSync(join(folder, "package-lock.json"), "utf8");
  if (lockOf(cwd) === lockOf(repositoryRoot))
    symlinkSync(join(repositoryRoot, "node_modules"), join(cwd, "node_modules"), "junction");
  else execFileSync("npm", ["ci", "--ignore-scripts"], { cwd });
  execFileSync(process.execPath, ["scripts/build.js", "--no-types"], { cwd });
  return cwd;
}
