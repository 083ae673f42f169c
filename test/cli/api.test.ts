import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { analyze, check, graph, migrate, UsageError, writeChanges } from "../../src/index.ts";
import { repositoryRoot } from "../support/cases.ts";
import { APP, appWithTwice, callbackOn, cli, project } from "./support.ts";

test("check and graph give what the commands print, from paths or from one analysis", async () => {
  const cwd = project({ "app.py": APP + callbackOn("lost") });
  const analysis = await analyze(".", { cwd });
  expect(analysis.project.apps.map(({ name }) => name)).toEqual(["app"]);
  const printed = JSON.parse((await cli(cwd, "--format", "json")).stdout) as unknown;
  expect(await check(analysis)).toEqual(printed);
  expect(await check(["app.py"], { cwd })).toEqual(printed);
  expect((await graph(analysis, { format: "dot" })).text).toBe((await cli(cwd, "graph", "--format", "dot")).stdout);
});

test("unsaved texts stand in for files", async () => {
  const { diagnostics } = await check(".", { cwd: project({ "app.py": APP }), texts: { "app.py": appWithTwice("a") } });
  expect(diagnostics).toMatchObject([{ file: "app.py", rule: "duplicate-id" }]);
});

test("a bad setting rejects with a UsageError", async () => {
  await expect(check(".", { cwd: project({}), select: ["unknown"] })).rejects.toThrow(UsageError);
});

test("migrate gives changes, which only writeChanges applies", async () => {
  const before = readFileSync(join(repositoryRoot, "examples/todo/app.py"), "utf8");
  const cwd = project({ "app.py": before });
  const { callbacks, changes } = await migrate(".", { cwd, unsafe: true });
  expect(callbacks).toMatchObject([{ name: "finish_task", status: "migrated" }]);
  expect(readFileSync(join(cwd, "app.py"), "utf8")).toBe(before);
  writeChanges(changes);
  expect(readFileSync(join(cwd, "app.py"), "utf8")).toContain("dash_relay");
});
