import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { coloursFor } from "../../src/cli/output.ts";
import { progressLine } from "../../src/cli/progress.ts";
import { rules } from "../../src/rules/index.ts";
import { repositoryRoot } from "../support/cases.ts";
import { APP, appWithTwice, callbackOn, checkJson, cli, executable, findings, project } from "./support.ts";

const WARNING = `${APP}@callback(Output("out", "children"), Input({"type": "row", "index": ALL}, "value"))\ndef show(v):\n    return v\n`;

describe("check", () => {
  test("is the default command, and ends with what it covered", async () => {
    expect(await cli(project({ "app.py": APP + callbackOn("go") }))).toEqual({
      stdout: "No findings.\nChecked 1 file: 1 app, 1 of 1 callback fully resolved.\n",
      stderr: "",
      code: 0,
    });
  });

  test("an error gives exit 1, and a warning only with --fail-on warning", async () => {
    expect((await cli(project({ "app.py": appWithTwice("a") }), "app.py")).code).toBe(1);
    const folder = project({ "app.py": WARNING });
    expect(await findings(folder)).toEqual(["app.py:4 unmatched-pattern"]);
    expect((await cli(folder)).code).toBe(0);
    expect((await cli(folder, "--fail-on", "warning")).code).toBe(1);
  });

  test.each([["text"], ["concise"], ["json"], ["github"], ["gitlab"], ["junit"], ["sarif"], ["text", "--quiet"]])(
    "says so when there is no Dash code: %s %s",
    async (...args) => {
      const { stdout, stderr, code } = await cli(project({ "tool.py": "print(1)\n" }), "--format", ...args);
      expect(stdout + stderr).toContain("No Dash code found in 1 Python file. Nothing was checked.");
      expect(stdout + stderr).not.toContain("No findings");
      expect(code).toBe(0);
    },
  );

  test("--exit-zero hides findings from the exit code, but no failure", async () => {
    const files = { "app.py": appWithTwice("a") };
    expect(await cli(project(files), "--exit-zero")).toMatchObject({
      stdout: expect.stringContaining("error") as string,
      code: 0,
    });
    expect((await cli(project({ ...files, "binary.py": "\0\0\0" }), "--exit-zero")).code).toBe(2);
  });

  test("--output-format is --format", async () => {
    const folder = project({ "app.py": appWithTwice("a") });
    expect(await cli(folder, "--output-format=json")).toEqual(await cli(folder, "--format", "json"));
  });

  test.each(["github", "gitlab", "sarif"])("%s gives paths from the top of the repository", async (format) => {
    const folder = project({ ".git/HEAD": "", "web/app.py": appWithTwice("a"), "web/pyproject.toml": "" });
    const { stdout } = await cli(join(folder, "web"), "--format", format);
    expect(stdout).toContain("web/app.py");
    expect(stdout).toBe((await cli(folder, "--format", format)).stdout);
  });

  test("without a .git, the top of the repository is the folder that CI names", async () => {
    const folder = project({ "web/app.py": appWithTwice("a") });
    vi.stubEnv("GITHUB_WORKSPACE", folder);
    expect((await cli(join(folder, "web"), "--format", "github")).stdout).toContain("file=web/app.py,");
  });

  test("--show-unresolved gives the place and the reason", async () => {
    const folder = project({
      "app.py": `import os\n${APP}@callback(Output("out", "children"), Input(os.environ["SOURCE"], "value"))\ndef show(v):\n    return v\n`,
    });
    expect((await cli(folder)).stdout).toContain("0 of 1 callback fully resolved (see --show-unresolved).");
    expect((await cli(folder, "--show-unresolved")).stdout).toMatch(
      /app\.py:5:44: in `show`, the id .* is not fully known/,
    );
    expect((await checkJson(folder, "--show-unresolved")).unresolved).toMatchObject([{ line: 5, callback: "show" }]);
  });

  test("hint rules run only when asked for", async () => {
    const hint = rules.find(({ name }) => name === "whole-value-roundtrip")!;
    const spy = vi.spyOn(hint as Required<typeof hint>, "checkApp");
    const folder = project({ "app.py": APP });
    await cli(folder);
    expect(spy).not.toHaveBeenCalled();
    await cli(folder, "--hints");
    await cli(folder, "--select", hint.name);
    expect(spy).toHaveBeenCalledTimes(2);
    spy.mockRestore();
  });

  test("a rule that throws gives exit 2, and hides no other finding", async () => {
    const rule = rules.find(({ name }) => name === "unknown-id")!;
    const spy = vi.spyOn(rule as Required<typeof rule>, "checkApp").mockImplementation(() => {
      throw new Error("boom");
    });
    const { stdout, stderr, code } = await cli(project({ "app.py": appWithTwice("a") }));
    spy.mockRestore();
    expect(stdout).toContain("error[duplicate-id]");
    expect(stderr).toBe("relay-lint: app.py: the rule unknown-id failed: Error: boom\n");
    expect(code).toBe(2);
  });

  test("--statistics counts by rule, and --quiet leaves the summary out", async () => {
    const folder = project({ "a.py": appWithTwice("a"), "b.py": appWithTwice("b"), "c.py": WARNING });
    expect((await cli(folder, "--statistics", "-q")).stdout).toBe(
      "2  error    duplicate-id\n1  warning  unmatched-pattern\n",
    );
    expect((await cli(project({ "app.py": APP }), "--quiet")).stdout).toBe("");
  });

  test("--output-file - is stdout, with the summary once", async () => {
    const folder = project({ "app.py": appWithTwice("a") });
    expect(await cli(folder, "--output-file", "-")).toEqual(await cli(folder));
  });

  test("--output-file takes the findings, and stderr the summary", async () => {
    const folder = project({ "app.py": appWithTwice("a") });
    const { stdout, stderr, code } = await cli(folder, "--format", "concise", "--output-file", "reports/lint.txt");
    expect(readFileSync(join(folder, "reports/lint.txt"), "utf8")).toMatch(/^app\.py:3:\d+: error\[duplicate-id\] /);
    expect({ stdout, code }).toEqual({ stdout: "", code: 1 });
    expect(stderr).toContain("Found 1 error.");
  });

  test.each([
    [["missing.py"], "cannot read missing.py: no such file or directory."],
    [["notes.txt"], "notes.txt is not a Python file"],
    [["grpah"], "Did you mean `graph`?"],
    [["--formt", "json"], "Did you mean --format?"],
    [["--format", "xml"], "Allowed choices are text, concise"],
    [["--unsafe-fixes"], "--unsafe-fixes needs --fix or --diff."],
    [["--dash-version", "new"], "--dash-version must be a version"],
    [["-o", "app.py"], "cannot write app.py: it is a source file."],
    [["explain", "unknown-ids"], "Did you mean `unknown-id`?"],
  ])("%j is exit 2 with a plain message", async (args, message) => {
    const { stdout, stderr, code } = await cli(project({ "app.py": APP, "notes.txt": "" }), ...args);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect({ stdout, code }).toEqual({ stdout: "", code: 2 });
  });
});

test("explain prints a rule's page, or lists the rules", async () => {
  const page = readFileSync(join(repositoryRoot, "docs/rules/unknown-id.md"), "utf8");
  expect((await cli(repositoryRoot, "explain", "unknown-id")).stdout).toBe(page);
  const list = (await cli(repositoryRoot, "explain")).stdout.trim().split("\n");
  expect(list.map((line) => line.split(/ +/, 2).join(" "))).toEqual(
    rules.map(({ name, level }) => `${name} ${level}`).sort(),
  );
});

test("colour is for terminals, and NO_COLOR turns it off", () => {
  const isColoured = (isTTY: boolean, env: Record<string, string>) => coloursFor({ isTTY }, env).red("x") !== "x";
  expect(isColoured(true, {})).toBe(true);
  expect(isColoured(false, {})).toBe(false);
  expect(isColoured(true, { NO_COLOR: "1" })).toBe(false);
  expect(isColoured(true, { TERM: "dumb" })).toBe(false);
  expect(isColoured(false, { FORCE_COLOR: "1" })).toBe(true);
});

test.each([
  [true, ["\r\x1b[2KReading file 2: b.py", "\r\x1b[2K"]],
  [false, []],
])("the progress line comes after a second, and is cleared (terminal: %s)", (isTTY, expected) => {
  vi.stubEnv("TERM", "xterm");
  const written: string[] = [];
  let time = 0;
  const progress = progressLine({ isTTY, columns: 80, write: (text) => written.push(text) }, () => time);
  for (const [name, at] of Object.entries({ "a.py": 900, "b.py": 1100, "c.py": 1120 })) {
    time = at;
    progress.show({ path: `/${name}`, name, text: "" });
  }
  progress.clear();
  vi.unstubAllEnvs();
  expect(written).toEqual(expected);
});

describe("the executable", () => {
  test("checks an app with nothing on PATH, and finds the rule pages", () => {
    const options = { cwd: project({ "app.py": appWithTwice("a") }), env: {}, encoding: "utf8" } as const;
    const { status, stdout } = spawnSync(process.execPath, [executable], options);
    expect(stdout).toMatch(/^error\[duplicate-id\]/);
    expect(status).toBe(1);
    expect(execFileSync(process.execPath, [executable, "explain", "late-id"], options)).toMatch(/^# late-id/);
  });

  test("keeps its exit code and stays quiet when the reader closes the pipe", async () => {
    const child = spawn(process.execPath, [executable], { cwd: project({ "app.py": appWithTwice("a") }) });
    child.stdout.destroy();
    let stderr = "";
    child.stderr.on("data", (chunk) => (stderr += String(chunk)));
    expect(await once(child, "close")).toEqual([1, null]);
    expect(stderr).toBe("");
  });
});
