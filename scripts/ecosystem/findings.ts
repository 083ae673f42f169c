import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cached } from "../../src/base/cached.ts";
import type { CheckJson } from "../../src/report/diagnostics/json.ts";
import { repositoryRoot } from "../build/revision.ts";

const TIMEOUT_SECONDS = 300;

function digest(folder: string, describe: (path: string) => Buffer | string): string {
  const hash = createHash("sha256");
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort())
    hash.update(name).update(describe(join(folder, name)));
  return hash.digest("hex").slice(0, 20);
}

const buildDigest = cached((checkout) =>
  digest(join(checkout, "dist"), (path) => (path.endsWith(".js") ? readFileSync(path) : "")),
);

const projectDigest = cached((project) =>
  digest(project, (path) => String(statSync(path, { throwIfNoEntry: false })?.mtimeMs)),
);

/** What a built checkout reports on a project, or why it gave no report. A report is kept until either changes. */
export function reportOn(checkout: string, project: string): CheckJson | string {
  const kept = join(repositoryRoot, ".cache/ecosystem", buildDigest(checkout), `${projectDigest(project)}.json`);
  if (!existsSync(kept)) {
    const command = [join(checkout, "bin/relay-lint.js"), "check", "--hints", "--format", "json"];
    const options = { cwd: project, encoding: "utf8", maxBuffer: Infinity, timeout: TIMEOUT_SECONDS * 1000 } as const;
    const { stdout, stderr, error } = spawnSync(process.execPath, command, options);
    if (error || !stdout.startsWith("{")) return error?.message ?? stderr.trim().split("\n", 1).join();
    mkdirSync(dirname(kept), { recursive: true });
    writeFileSync(kept, stdout);
  }
  return JSON.parse(readFileSync(kept, "utf8")) as CheckJson;
}
