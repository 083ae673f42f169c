import { join } from "node:path";
import { expect, test } from "vitest";
import { pathMatcher } from "../../src/project/config/patterns.ts";
import { APP, appWithTwice, callbackOn, checkJson, cli, findings, project } from "./support.ts";

const FILES = { "old/twice.py": appWithTwice("a"), "missing.py": APP + callbackOn("nowhere") };
const MISSING = "missing.py:4 unknown-id";
const TWICE = "old/twice.py:3 duplicate-id";

test.each([
  ["", [], [MISSING, TWICE]],
  ['select = ["unknown-id"]', [], [MISSING]],
  ['ignore = ["unknown-id"]', [], [TWICE]],
  ['exclude = ["old"]', [], [MISSING]],
  ['exclude = ["old"]', ["old"], [TWICE]],
  ['levels = { unknown-id = "hint" }', [], [TWICE]],
  ['levels = { unknown-id = "hint" }\nhints = true', [], [MISSING, TWICE]],
  ['per-file-ignores = { "old/*.py" = ["duplicate-id", "unknown-id"] }', [], [MISSING]],
  ['select = ["unknown-id"]', ["--select", "duplicate-id"], [TWICE]],
  ['ignore = ["unknown-id"]', ["--select", "unknown-id"], [MISSING]],
  ['ignore = ["unknown-id"]', ["--ignore", "duplicate-id,late-id"], [MISSING]],
  ['exclude = ["old"]', ["--exclude", "{missing,other}.py"], [TWICE]],
  ['exclude = ["old"]', ["--no-config"], [MISSING, TWICE]],
  ["", ["--per-file-ignores", "twice.py:duplicate-id"], [MISSING]],
])("config %j with flags %j", async (config, flags, expected) => {
  expect(await findings(project({ ...FILES, "relay-lint.toml": config }), ...flags)).toEqual(expected);
});

test("pyproject.toml is found from a folder below, and its paths stay relative to it", async () => {
  const folder = project({
    ...FILES,
    "old/kept.py": appWithTwice("b"),
    "old/pyproject.toml": "[project]\nname = 'old'\n",
    "pyproject.toml": '[tool.relay-lint]\nexclude = ["old/twice.py"]\n',
  });
  expect(await findings(join(folder, "old"))).toEqual(["kept.py:3 duplicate-id"]);
});

test("relay-lint.toml wins over pyproject.toml, and --config over both", async () => {
  const folder = project({
    ...FILES,
    "pyproject.toml": "[tool.relay-lint]\nselect = []\n",
    "relay-lint.toml": 'select = ["unknown-id"]',
    "ci.toml": 'select = ["duplicate-id"]',
  });
  expect(await findings(folder)).toEqual([MISSING]);
  expect(await findings(folder, "--config", "ci.toml")).toEqual([TWICE]);
});

test("a config below the checked folder is named as unused", async () => {
  const folder = project({ ...FILES, "old/relay-lint.toml": "select = []" });
  expect((await cli(folder)).stderr).toContain("old/relay-lint.toml is not used");
  expect(await checkJson(folder, "old")).toMatchObject({ diagnostics: [], stderr: "" });
});

test("levels set the severity and with it the exit code", async () => {
  const folder = project({ "app.py": appWithTwice("a"), "relay-lint.toml": '[levels]\nduplicate-id = "warning"' });
  expect(await checkJson(folder)).toMatchObject({ diagnostics: [{ severity: "warning" }], code: 0 });
  expect(await checkJson(folder, "--levels", "duplicate-id=error")).toMatchObject({ summary: { errors: 1 }, code: 1 });
});

test("entries take the place of the apps that would be found", async () => {
  const faulty = APP + callbackOn("nowhere");
  const folder = project({ "a.py": faulty, "b.py": faulty, "relay-lint.toml": 'entries = ["a.py"]' });
  expect(await findings(folder)).toEqual(["a.py:4 unknown-id"]);
  expect(await findings(folder, "--entries", "b.py")).toEqual(["b.py:4 unknown-id"]);
});

test("source-roots make an import known", async () => {
  const files = {
    "site/app.py": `${APP}import wiring\n`,
    "plugins/extra/wiring.py": `from dash import *\n${callbackOn("nowhere")}`,
  };
  const folder = project({ ...files, "relay-lint.toml": 'source-roots = ["plugins/extra"]' });
  expect(await findings(folder)).toEqual(["plugins/extra/wiring.py:2 unknown-id"]);
});

test("the version comes from the flag before the config, and from the config before the requirements", async () => {
  const folder = project({
    "app.py": `${APP}app.run_server()\n`,
    "requirements.txt": "dash==3.0.0",
    "relay-lint.toml": 'dash-version = "2.18"',
  });
  expect(await findings(folder)).toEqual([]);
  expect(await findings(folder, "--dash-version", "3")).toEqual(["app.py:4 unavailable-api"]);
});

test("a broken pyproject.toml without our table is not our concern", async () => {
  const pyproject = '[project\ndependencies = [\n  "relay-lint==0.1",\n]';
  expect(await findings(project({ ...FILES, "pyproject.toml": pyproject }))).toEqual([MISSING, TWICE]);
});

test.each([
  ["[tool.relay-lint]\nexlude = []", "pyproject.toml: unknown key `exlude`. Did you mean `exclude`?"],
  ["[tool.relay-lint]\nsource_roots = []", "Did you mean `source-roots`?"],
  ['[tool.relay-lint]\nignore = ["duplicate-ids"]', "unknown rule `duplicate-ids`. Did you mean `duplicate-id`?"],
  ['[tool.relay-lint.levels]\nlate-id = "off"', 'must be "error" or "warning" or "hint", not "off"'],
  ['[tool.relay-lint]\nselect = "late-id"', "`select` must be a list of strings"],
  ["[tool.relay-lint]\ndash-version = 2.10", "`dash-version` must be a version as a string"],
  ['[tool.relay-lint]\nentries = ["gone.py"]', "the entry gone.py is not a file."],
  ["[tool.relay-lint]\nselect = [", "pyproject.toml:2:"],
  ["[tool.relay_lint]\nselect = []", "Did you mean `tool.relay-lint`?"],
])("%j is exit 2", async (pyproject, message) => {
  const { stdout, stderr, code } = await cli(project({ ...FILES, "pyproject.toml": pyproject }));
  expect(stderr).toContain(message);
  expect({ stdout, code }).toEqual({ stdout: "", code: 2 });
});

test.each([
  ["legacy", "/p/src/legacy/a.py", true],
  ["legacy/", "/p/src/legacy/a.py", true],
  ["./legacy", "/p/src/legacy/a.py", false],
  ["src/*.py", "/p/src/a.py", true],
  ["src/*.py", "/p/src/deep/a.py", false],
  ["src\\old", "/p/src/old/a.py", true],
  ["*_old.py", "/p/src/a_old.py", true],
  ["/p/src", "/p/src/a.py", true],
  ["report (old)", "/p/report (old)/a.py", true],
  ["p", "/p/a.py", false],
])("the glob %s against %s", (glob, path, expected) => {
  expect(pathMatcher([glob], "/p")(path)).toBe(expected);
});

test("--dash-version also decides what a library's model does", async () => {
  const folder = project({
    "app.py": `from dash_extensions.enrich import Dash, Input, html
app = Dash(__name__)
app.layout = html.Button(id="go")
@app.callback(Input("go", "n_clicks"))
def log(clicks):
    print(clicks)
`,
  });
  expect(await findings(folder, "--dash-version", "2.10")).toEqual([]);
});

test("extend-exclude adds to exclude, as a key and as a flag", async () => {
  const apps = Object.fromEntries(["a", "b", "c", "d"].map((name) => [`${name}.py`, appWithTwice(name)]));
  const folder = project({ ...apps, "relay-lint.toml": 'exclude = ["a.py"]\nextend-exclude = ["b.py"]' });
  expect(await findings(folder, "--extend-exclude", "c.py")).toEqual(["d.py:3 duplicate-id"]);
  expect(await findings(folder, "--exclude", "c.py,d.py")).toEqual(["a.py:3 duplicate-id"]);
});

test("a config whose lines end in a lone CR is read", async () => {
  const config = '# tools\r[tool.relay-lint]\rignore = ["duplicate-id"]\r';
  expect(await findings(project({ "app.py": appWithTwice("a"), "pyproject.toml": config }))).toEqual([]);
});
