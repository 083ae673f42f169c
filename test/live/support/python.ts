import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const run = promisify(execFile);

export interface PythonSpec {
  /** Lines of a requirements file. */
  readonly requirements: readonly string[];
  /** Such as `3.12`. Without it, the `python3` on PATH. */
  readonly python?: string;
}

export interface PythonEnvironment {
  readonly folder: string;
  readonly executable: string;
}

export const NEWEST_DASH: PythonSpec = { requirements: ["dash"] };
export const DASH_2_18: PythonSpec = { requirements: ["dash==2.18.2"] };
export const RELAY_2: PythonSpec = { requirements: ["dash", "dash-relay==2.0.0"] };
export const RELAY_1_1: PythonSpec = { requirements: ["dash", "dash-relay==1.1.2"] };
export const RELAY_1_0: PythonSpec = { requirements: ["dash", "dash-relay==1.0.1"] };

const cacheFolder = resolve(
  process.env.RELAY_LINT_LIVE_CACHE ?? fileURLToPath(new URL("../../../.cache/live", import.meta.url)),
);
const builds = new Map<string, Promise<string>>();

/** Builds a folder aside and renames it into place, so that no process ever sees half of one. */
async function buildFolder(name: string, build: (folder: string) => Promise<unknown>): Promise<string> {
  const folder = join(cacheFolder, name);
  if (existsSync(folder)) return folder;
  await mkdir(cacheFolder, { recursive: true });
  const draft = await mkdtemp(join(cacheFolder, "draft-"));
  try {
    await build(draft);
    await rename(draft, folder);
  } catch (error) {
    await rm(draft, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

function cachedFolder(name: string, build: (folder: string) => Promise<unknown>): Promise<string> {
  const pending = builds.get(name) ?? buildFolder(name, build);
  builds.set(name, pending);
  return pending;
}

async function uv(...args: string[]): Promise<void> {
  const folder = await cachedFolder("uv", (draft) => run("python3", ["-m", "pip", "install", "--target", draft, "uv"]));
  const env = { UV_CACHE_DIR: join(cacheFolder, "downloads"), UV_PYTHON_DOWNLOADS: "never", ...process.env };
  await run(join(folder, "bin", "uv"), ["--quiet", ...args], { env, cwd: cacheFolder });
}

/** The full path of an interpreter of that version, from PATH or pyenv. */
export async function findPython(version?: string): Promise<string> {
  const name = `python${version ?? "3"}`;
  const pyenv = join(process.env.PYENV_ROOT ?? join(homedir(), ".pyenv"), "versions");
  const folders = [
    ...(process.env.PATH ?? "").split(delimiter),
    ...(existsSync(pyenv) ? readdirSync(pyenv).map((release) => join(pyenv, release, "bin")) : []),
  ];
  for (const path of folders.map((folder) => join(folder, name)).filter((path) => existsSync(path))) {
    // A pyenv shim exists for every installed version, but runs only the selected ones.
    const answer = await run(path, ["-c", "import sys; print(sys.executable)"]).catch(() => undefined);
    if (answer) return answer.stdout.trim();
  }
  throw new Error(`The live tests need ${name}, on PATH or in pyenv.`);
}

/** A virtual environment with those packages, made on first use. Tests share it and must not change it. */
export async function pythonEnvironment({ requirements, python }: PythonSpec): Promise<PythonEnvironment> {
  const key = JSON.stringify([python, requirements.toSorted()]);
  const folder = await cachedFolder(
    `env-${createHash("sha256").update(key).digest("hex").slice(0, 12)}`,
    async (draft) => {
      await uv("venv", "--relocatable", "--allow-existing", "--python", await findPython(python), draft);
      if (requirements.length > 0)
        await uv("pip", "install", "--python", join(draft, "bin", "python"), ...requirements);
    },
  );
  return { folder, executable: join(folder, "bin", "python") };
}

/** Runs Python in that environment and gives its stdout. It rejects when Python fails. */
export async function runPython(spec: PythonSpec, args: readonly string[], cwd?: string): Promise<string> {
  const { executable } = await pythonEnvironment(spec);
  return (await run(executable, args, { cwd, maxBuffer: Infinity })).stdout;
}
