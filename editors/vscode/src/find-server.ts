import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

export interface Launcher {
  readonly command: string;
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
}

const PROBE_TIMEOUT_MS = 20_000;
const IN_ENVIRONMENT = process.platform === "win32" ? "Scripts/relay-lint.exe" : "bin/relay-lint";

/** A script runs on the editor's own Node. */
export function launcherOf(path: string): Launcher {
  if (!path.endsWith(".js")) return { command: path, args: [], env: process.env };
  return { command: process.execPath, args: [path], env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } };
}

/** An early release has no server. */
async function hasServer(path: string): Promise<boolean> {
  const { command, args, env } = launcherOf(path);
  try {
    const { stdout } = await promisify(execFile)(command, [...args, "lsp", "--help"], {
      env,
      timeout: PROBE_TIMEOUT_MS,
    });
    return stdout.includes("--stdio");
  } catch {
    return false;
  }
}

/** The project's own relay-lint: in one of those Python environments, or in a folder's own environment or packages. */
export async function findOwnServer(
  environments: readonly string[],
  folders: readonly string[],
): Promise<string | undefined> {
  const paths = [
    ...environments.map((environment) => join(environment, IN_ENVIRONMENT)),
    ...folders.flatMap((folder) => [
      ...[".venv", "venv"].map((name) => join(folder, name, IN_ENVIRONMENT)),
      join(folder, "node_modules/relay-lint/bin/relay-lint.js"),
    ]),
  ];
  for (const path of paths) if (existsSync(path) && (await hasServer(path))) return path;
  return undefined;
}
