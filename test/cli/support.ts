import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { run } from "../../src/cli/program.ts";
import { SUBCOMMANDS } from "../../src/cli/subcommands.ts";
import type { CheckJson } from "../../src/report/diagnostics/json.ts";
import { repositoryRoot } from "../support/cases.ts";
import { writeFiles } from "../support/files.ts";

export const executable = join(repositoryRoot, "bin/relay-lint.js");

/** Three lines that make an app, with the ids `go` and `out`. */
export const APP = `from dash import ALL, Dash, Input, Output, State, callback, dcc, html
app = Dash(__name__)
app.layout = html.Div([html.Button(id="go"), html.P(id="out")])
`;

/** An app with `duplicate-id` on line 3. */
export function appWithTwice(id: string) {
  return `from dash import Dash, html\napp = Dash(__name__)\napp.layout = html.Div([html.P(id="${id}"), html.P(id="${id}")])\n`;
}

/** A callback of three lines. */
export function callbackOn(input: string, property = "children") {
  return `@callback(Output("out", "${property}"), Input("${input}", "n_clicks"))\ndef show_${property}(n):\n    return n\n`;
}

/** A folder with those files, removed after the test. */
export function project(files: Record<string, string | Buffer>) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "relay-lint-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

/** Runs a command line in this process, which is many times faster than starting one. */
export async function cli(folder: string, ...args: string[]) {
  const output = { stdout: "", stderr: "" };
  const spies = (["stdout", "stderr"] as const).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => Boolean((output[name] += String(text)))),
  );
  const before = process.cwd();
  vi.stubEnv("NO_COLOR", "1");
  try {
    process.chdir(folder);
    await run(args, SUBCOMMANDS);
    return { ...output, code: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    process.chdir(before);
    vi.unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
  }
}

export async function checkJson(folder: string, ...args: string[]) {
  const { stdout, stderr, code } = await cli(folder, "check", "--format", "json", ...args);
  if (stdout === "") throw new Error(stderr);
  return { ...(JSON.parse(stdout) as CheckJson), stderr, code };
}

/** Each finding as `file:line rule`. */
export async function findings(folder: string, ...args: string[]) {
  const { diagnostics } = await checkJson(folder, ...args);
  return diagnostics.map(({ file, line, rule }) => `${file}:${line} ${rule}`);
}

/** Windows has no modes, owners or signals, and lets few users make links. */
export const isWindows = process.platform === "win32";
