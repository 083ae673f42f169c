import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export interface LaunchRequest {
  readonly folder: string;
  readonly entry: string;
  /** The file to which the server appends its problems. */
  readonly problems: string;
  readonly checkProps: boolean;
}

export interface Launched {
  readonly pid: number;
  /** `null` when the entry raised. */
  readonly url: string | null;
}

type Launcher = (request: LaunchRequest) => Promise<Launched>;

const launchers = new Map<string, Launcher>();

function startLauncher(python: string): Launcher {
  const child = spawn(python, ["-u", fileURLToPath(new URL("launcher.py", import.meta.url))]);
  const waiting: { resolve: (launched: Launched) => void; reject: (error: Error) => void }[] = [];
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += String(chunk)));
  child.on("close", () => {
    launchers.delete(python);
    for (const { reject } of waiting) reject(new Error(`${python} could not load Dash:\n${stderr}`));
  });
  createInterface(child.stdout).on("line", (line) => {
    const reply = JSON.parse(line) as Launched & { id: number };
    waiting[reply.id]?.resolve(reply);
  });
  // It ends when its stdin closes, so it must not keep this process alive.
  for (const handle of [child, child.stdin, child.stdout, child.stderr]) (handle as Socket).unref();
  return (request) =>
    new Promise((resolve, reject) => {
      child.stdin.write(`${JSON.stringify({ ...request, id: waiting.length })}\n`);
      waiting.push({ resolve, reject });
    });
}

const START_TIMEOUT_MS = 120_000;

/** Starts an app in a fork of that interpreter. */
export function launch(python: string, request: LaunchRequest): Promise<Launched> {
  const launcher = launchers.get(python) ?? startLauncher(python);
  launchers.set(python, launcher);
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`${request.entry} did not start in time.`)), START_TIMEOUT_MS);
    void launcher(request)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
