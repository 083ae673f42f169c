import { readFileSync, writeFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { type Files, writeFiles } from "../../support/files.ts";
import { launch } from "./launcher.ts";
import { NEWEST_DASH, type PythonSpec, pythonEnvironment } from "./python.ts";

export interface Problem {
  /** `import`: the entry raised. `server`: a request raised. `renderer`: Dash's dev tools. `page`: uncaught JavaScript. */
  readonly source: "import" | "server" | "renderer" | "page";
  readonly message: string;
  readonly detail: string;
}

export type AppSource = { readonly folder: string } | { readonly files: Files };

export type AppOptions = AppSource & {
  /** `app.py` by default. It runs as `__main__`. */
  readonly entry?: string;
  /** The newest Dash by default. */
  readonly python?: PythonSpec;
  /** Check the types of properties too. It needs React's development build, which loads slowly. */
  readonly checkProps?: boolean;
};

/** An entry of `/_dash-dependencies`. A dict id is JSON text. */
export interface RegisteredCallback {
  readonly output: string;
  readonly inputs: readonly { readonly id: string; readonly property: string }[];
  readonly state: readonly { readonly id: string; readonly property: string }[];
  readonly clientside_function: { readonly namespace: string; readonly function_name: string } | null;
  readonly prevent_initial_call: boolean;
  readonly no_output?: boolean;
}

export interface AppServer {
  /** `undefined` when the entry raised. */
  readonly url: string | undefined;
  /** What has been raised so far. */
  problems(): Problem[];
  dependencies(): Promise<RegisteredCallback[]>;
  stop(): Promise<void>;
}

/** Serves an app on a free loopback port. An entry that raises is one of its `problems`, not a rejection. */
async function startApp(options: AppOptions): Promise<AppServer> {
  const { entry = "app.py", python = NEWEST_DASH, checkProps = false } = options;
  const { executable } = await pythonEnvironment(python);
  const scratch = await mkdtemp(join(tmpdir(), "relay-lint-live-"));
  const folder = "folder" in options ? resolve(options.folder) : join(scratch, "project");
  if ("files" in options) writeFiles(folder, options.files);
  const log = join(scratch, "problems");
  writeFileSync(log, "");
  const { pid, url } = await launch(executable, { folder, entry: join(folder, entry), checkProps, problems: log });

  function problems(): Problem[] {
    const lines = readFileSync(log, "utf8").split("\n").slice(0, -1);
    return lines.map((line) => JSON.parse(line) as Problem);
  }

  return {
    url: url ?? undefined,
    problems,
    async dependencies() {
      const response = url === null ? undefined : await fetch(`${url}_dash-dependencies`);
      if (!response?.ok) throw new Error(`${entry} does not start:\n${problems()[0]?.detail ?? ""}`);
      return (await response.json()) as RegisteredCallback[];
    },
    async stop() {
      if (url !== null) process.kill(pid, "SIGKILL");
      await rm(scratch, { recursive: true, force: true });
    },
  };
}

export async function withServer<T>(options: AppOptions, use: (server: AppServer) => T | Promise<T>): Promise<T> {
  const server = await startApp(options);
  try {
    return await use(server);
  } finally {
    await server.stop();
  }
}
