import { spawn } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { check } from "../../src/index.ts";
import { Session } from "../../src/project/session.ts";
import { APP, appWithTwice, callbackOn, executable, project } from "../cli/support.ts";
import { type Files, writeFiles } from "../support/files.ts";

describe("`texts` gives what saving them would", () => {
  const notebook = (source: string) => JSON.stringify({ cells: [{ cell_type: "code", source }] });
  const cases: Record<string, [saved: Files, texts: Files]> = {
    "a new app": [{}, { "new/app.py": appWithTwice("a") }],
    "a new module that an app imports": [
      { "app.py": `${APP}import parts.wiring\n` },
      { "parts/wiring.py": `from dash import Input, Output, callback\n${callbackOn("gone")}` },
    ],
    "a notebook": [{ "app.ipynb": notebook(APP) }, { "app.ipynb": notebook(`%time 1\n${appWithTwice("a")}`) }],
    "a byte order mark": [{ "app.py": APP }, { "app.py": `\ufeff${appWithTwice("a")}` }],
    "a new config": [{ "app.py": appWithTwice("a") }, { "relay-lint.toml": 'levels = { duplicate-id = "hint" }' }],
    "new requirements": [{ "app.py": `${APP}app.run()` }, { "requirements.txt": "dash==2.0.0" }],
    "a new file that is ignored": [{ "app.py": APP, ".gitignore": "old" }, { "old/app.py": appWithTwice("a") }],
  };
  test.each(Object.entries(cases))("%s", async (name, [saved, texts]) => {
    const [before, unsaved, after] = [
      await check(".", { cwd: project(saved) }),
      await check(".", { cwd: project(saved), texts }),
      await check(".", { cwd: project({ ...saved, ...texts }) }),
    ];
    expect(unsaved).toEqual(after);
    if (!name.includes("ignored")) expect(after).not.toEqual(before);
  });
});

test("a session works only after a change, and sees one that keeps a file's size and time", async () => {
  const folder = project({
    "app.py": appWithTwice("a"),
    "relay-lint.toml": 'baseline = "b.json"',
    "b.json": '{"version":1,"findings":[]}',
  });
  const session = new Session([], { cwd: folder });
  const names = async () => (
    session.refresh(),
    (await session.check())!.report.diagnostics.map((each) => each.names[0])
  );
  expect(await names()).toEqual(["a"]);
  expect(session.refresh(new Map([[join(folder, "app.py"), appWithTwice("a")]]))).toBe(false);
  writeFiles(folder, { "app.py": appWithTwice("b"), "more/app.py": appWithTwice("c") });
  expect(await names()).toEqual(["b", "c"]);
  writeFiles(folder, {
    "b.json": JSON.stringify({
      version: 1,
      findings: [{ rule: "duplicate-id", file: "app.py", names: ["b"], count: 1 }],
    }),
  });
  expect(await names()).toEqual(["c"]);
  rmSync(join(folder, "more"), { recursive: true });
  expect(await names()).toEqual([]);
});

test("a check that is no longer wanted stops, and leaves nothing behind", async () => {
  const session = new Session([], { cwd: project({ "app.py": appWithTwice("a") }) });
  expect(await session.check(() => true)).toBeUndefined();
  expect((await session.check())!.report).toMatchObject({ diagnostics: [{ rule: "duplicate-id" }], failures: [] });
});

test("`check --watch` checks again after each change, and outlives a bad config", async () => {
  const folder = project({ "app.py": appWithTwice("first") });
  const child = spawn(process.execPath, [executable, "check", "--watch", "--format", "concise"], { cwd: folder });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data: Buffer) => (output += data.toString()));
  const shows = (text: string) => expect.poll(() => output, { timeout: 30_000 }).toContain(text);
  await shows("`first`");
  writeFiles(folder, { "relay-lint.toml": "hints = 1" });
  await shows("must be true or false");
  writeFiles(folder, { "relay-lint.toml": "", "app.py": appWithTwice("second") });
  await shows("`second`");
});

test("an edit in a body runs only that again, also inside a function that start-up ran and looked into", async () => {
  const app = (statement: string) => `${APP}import jobs
def wire():
    html.P(id="spare")
    @callback(Output("out", "children"), Input("go", "n_clicks"))
    def show(n):
        ${statement}
    callback(Output("gone", "title"), Input("go", "n_clicks"))(print)
jobs.schedule(wire)
wire()
`;
  const folder = project({ "app.py": app("return n") });
  const session = new Session([], { cwd: folder });
  const after = async (text: string) => (session.refresh(new Map([[join(folder, "app.py"), text]])), session.check());
  await session.check();
  expect(await after(app("total = n + 1; return total"))).toMatchObject({ isRevised: true });
  expect(await after(app("return n").replace("spare", "other"))).toMatchObject({ isRevised: false });
});
