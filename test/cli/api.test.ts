import { expect, test } from "vitest";
import { analyze, check, graph, UsageError } from "../../src/index.ts";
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
