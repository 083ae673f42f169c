import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bytecodePath, CHECK_SCRIPT } from "../../src/cli/precompiled.ts";
import { repositoryRoot } from "../support/cases.ts";
import { APP, appWithTwice, cli, executable, project } from "./support.ts";

function start(command: string, cwd: string, ...args: string[]) {
  const env = { ...process.env, NO_COLOR: "1" };
  const { stdout, stderr, status } = spawnSync(process.execPath, [command, ...args], { cwd, env, encoding: "utf8" });
  return { stdout, stderr, code: status };
}

test("the Node that made the build accepts its bytecode", () => {
  const script = join(repositoryRoot, "dist", CHECK_SCRIPT);
  const probe = `
    const [source, cachedData] = process.argv.slice(1).map((path) => fs.readFileSync(path));
    new vm.Script(String(source), { cachedData }).cachedDataRejected`;
  expect(execFileSync(process.execPath, ["-p", probe, script, bytecodePath(script)], { encoding: "utf8" })).toBe(
    "false\n",
  );
});

test("the bytecode does not name the folder that it was built in", () => {
  const script = join(repositoryRoot, "dist", CHECK_SCRIPT);
  expect(readFileSync(bytecodePath(script)).includes(script)).toBe(false);
});

test("check gives the same when its bytecode is cut short or missing", async () => {
  const installed = project({});
  for (const name of ["bin", "dist", "package.json"])
    cpSync(join(repositoryRoot, name), join(installed, name), { recursive: true });
  const bytecode = bytecodePath(join(installed, "dist", CHECK_SCRIPT));
  const folder = project({ "app.py": appWithTwice("a") });
  const expected = await cli(folder);
  expect(expected.code).toBe(1);

  truncateSync(bytecode, 100_000);
  expect(start(join(installed, "bin/relay-lint.js"), folder)).toEqual(expected);
  rmSync(bytecode);
  expect(start(join(installed, "bin/relay-lint.js"), folder)).toEqual(expected);
});

test.each([["--help"], ["help", "graph"], ["graph", "--format", "dot"], ["grpah"], ["check", "--fix", "--diff"]])(
  "the built command reaches all that `%s` needs",
  async (...args) => {
    const source = `# coding: koi8-r\n${APP}app.clientside_callback("(n) => {", Output("out", "children"), Input("go", "n_clicks"))\n`;
    const folder = project({ "app.py": source });
    expect(start(executable, folder, ...args)).toEqual(await cli(folder, ...args));
  },
);
