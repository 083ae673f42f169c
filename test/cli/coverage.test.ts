import { expect, test } from "vitest";
import { PRELUDE } from "../support/cases.ts";
import { checkJson, cli, project } from "./support.ts";

const WIRING = 'callback(Output("out", "children"), Input("out", "n_clicks"))(str)\n';
const FACTORY = `${PRELUDE}def build(title):
    app = Dash(title=title)
    app.layout = html.P(id="out")
    app.${WIRING}    return app
`;

const countsOf = async (files: Record<string, string>) => {
  const { apps, callbacks } = (await checkJson(project(files))).summary;
  return { apps, callbacks };
};

test("a factory that two scripts call is one app", async () => {
  const script = (title: string) => `from factory import build\nbuild("${title}").run()\n`;
  const files = { "factory.py": FACTORY, "a.py": script("a"), "b.py": script("b") };
  expect(await countsOf(files)).toEqual({ apps: 1, callbacks: 1 });
});

test("one that a process calls twice is two", async () => {
  expect(await countsOf({ "app.py": `${FACTORY}a, b = build("a"), build("b")\n` })).toEqual({ apps: 2, callbacks: 1 });
});

test("the arms of an `if` are one app, and a `Dash()` without a layout is none", async () => {
  const text = `${PRELUDE}import os
spare = Dash()
if os.getenv("PREFIX"):
    app = Dash(url_base_pathname="/x/")
else:
    app = Dash()
app.layout = html.P(id="out")
${WIRING}`;
  expect(await countsOf({ "app.py": text })).toEqual({ apps: 1, callbacks: 1 });
});

test("wiring that no app loads is checked, and is no app", async () => {
  const { stdout } = await cli(project({ "wiring.py": PRELUDE + WIRING }));
  expect(stdout).toContain("0 apps, 1 of 1 callback");
  expect(stdout).toContain("no app was found that loads this wiring");
});

test("the summary and the JSON name each app with weakened rules, and the first cause", async () => {
  const text = `${PRELUDE}import pickle\napp = Dash()\napp.layout = html.P(pickle.load(saved), id="out")\n${WIRING}`;
  const folder = project({ "stored.py": text, "plain.py": `${FACTORY}app = build("a")\n` });
  expect((await checkJson(folder)).weakened).toMatchObject([{ app: "app", entry: "stored.py", cause: { line: 4 } }]);
  expect((await cli(folder)).stdout).toMatch(
    /^Weakened for stored\.py \(`app`\): unknown-id.*stored\.py:4:\d+: `pickle/m,
  );
  expect((await checkJson(folder, "--select", "duplicate-output")).weakened).toEqual([]);
});

test("a run that checked nothing says why", async () => {
  const tests = await cli(project({ "tests/test_app.py": FACTORY }));
  expect(tests.stdout).toContain("only in skipped files, such as tests/test_app.py");
  const vizro = await cli(project({ "app.py": "import vizro.models as vm\nfrom vizro import Vizro\nVizro().run()\n" }));
  expect(vizro.stdout).toContain("This is a Vizro project");
});
