import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { analyze, check, type CheckJson, graph, migrate, UsageError, writeChanges } from "../../src/index.ts";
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

test("a copy of an app, or of its environment, has the parts that are worked out on demand", async () => {
  const [app] = (await analyze(".", { cwd: project({ "app.py": APP }) })).project.apps;
  expect({ ...app }.scripts?.syntaxErrors).toEqual([]);
  expect({ ...app?.environment }).toMatchObject({ dash: { isStated: false }, relay: { isStated: false } });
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

test("analyses that are dropped free their conditions, and an earlier one still answers", () => {
  // Tests that share their flags make many conditions.
  const branches = Array.from(
    { length: 600 },
    (_, n) => `    if flags[${n % 41}] and not flags[${(n * 7) % 53}]:\n        return html.P(id="out")\n`,
  ).join("");
  const show = `@callback(Output("go", "children"), Input("out", "title"))\ndef show(flags):\n${branches}`;
  const script = `
    import { setTimeout } from "node:timers/promises";
    import { analyze, check } from ${JSON.stringify(pathToFileURL(join(repositoryRoot, "dist/index.js")).href)};
    const collected = async () => {
      for (let round = 0; round < 4; round++) await setTimeout(10, gc());
      return process.memoryUsage().heapUsed;
    };
    const kept = await analyze(".");
    const later = [];
    while (later.length < 8) later.push(await analyze("."));
    const expected = await check(later[7]);
    const before = await collected();
    later.length = 0;
    console.log(JSON.stringify({ freed: before - (await collected()), expected, actual: await check(kept) }));
  `;
  const output = execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", script], {
    cwd: project({ "app.py": APP.replace("html.P(", 'html.P(id="out"), html.P(') + show }),
    encoding: "utf8",
  });
  const { freed, expected, actual } = JSON.parse(output) as { freed: number; expected: CheckJson; actual: CheckJson };
  expect(freed).toBeGreaterThan(1_000_000);
  expect(expected.diagnostics).toMatchObject([{ rule: "duplicate-id" }]);
  expect(actual).toEqual(expected);
});
