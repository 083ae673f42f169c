import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { APP, appWithTwice, callbackOn, checkJson, cli, findings, project } from "./support.ts";

const OLD = APP + callbackOn("lost");
const stored = (folder: string) =>
  JSON.parse(readFileSync(join(folder, "relay-lint-baseline.json"), "utf8")) as { findings: { file: string }[] };

test("a baseline hides old findings wherever their lines move, and no new one", async () => {
  const folder = project({ "app.py": OLD });
  expect((await cli(folder, "--write-baseline")).code).toBe(0);
  expect(stored(folder)).toMatchObject({ version: 1, findings: [{ rule: "unknown-id", file: "app.py", count: 1 }] });
  const { stdout, code } = await cli(folder, "--baseline");
  expect(stdout).toContain("No new findings.\nThe baseline hides 1 finding.\n");
  expect(code).toBe(0);

  writeFileSync(join(folder, "app.py"), APP + callbackOn("new", "title") + callbackOn("lost"));
  expect(await findings(folder, "--baseline")).toEqual(["app.py:4 unknown-id"]);
});

test("an entry hides as many findings as were recorded", async () => {
  const wrong = 'html.Div(colour="red")\n';
  const layoutOf = (count: number) => `${APP}app.layout = html.Div([\n${Array(count).fill(wrong).join(",")}])\n`;
  const folder = project({ "app.py": layoutOf(2) });
  await cli(folder, "--write-baseline");
  expect(stored(folder).findings).toMatchObject([{ count: 2 }]);
  writeFileSync(join(folder, "app.py"), layoutOf(3));
  expect(await findings(folder, "--baseline")).toEqual(["app.py:7 unknown-property"]);
});

test("the file records each use of a missing id", async () => {
  const folder = project({ "app.py": OLD });
  await cli(folder, "--write-baseline");
  writeFileSync(join(folder, "app.py"), OLD + callbackOn("lost", "title"));
  expect(await findings(folder, "--baseline")).toEqual(["app.py:4 unknown-id"]);
});

test("the summary says when recorded findings are gone", async () => {
  const folder = project({ "app.py": OLD });
  await cli(folder, "--write-baseline");
  writeFileSync(join(folder, "app.py"), APP);
  expect((await cli(folder, "--baseline")).stdout).toContain("1 finding in the baseline is gone");
  await cli(folder, "--write-baseline");
  expect(stored(folder).findings).toEqual([]);
});

test("the config's baseline works from any folder, and --no-baseline turns it off", async () => {
  const folder = project({ "src/app.py": OLD, "relay-lint.toml": 'baseline = "ci/accepted.json"' });
  await cli(folder, "--write-baseline");
  expect(await checkJson(join(folder, "src"))).toMatchObject({ diagnostics: [], summary: { baselined: 1 } });
  expect(await findings(folder, "--no-baseline")).toEqual(["src/app.py:4 unknown-id"]);
});

test("writing it for some paths or rules keeps the other entries", async () => {
  const folder = project({ "a/app.py": OLD, "b/app.py": appWithTwice("x") });
  await cli(folder, "--write-baseline");
  await cli(folder, "a", "--write-baseline");
  await cli(folder, "--select", "duplicate-id", "--write-baseline");
  expect(stored(folder).findings.map(({ file }) => file)).toEqual(["a/app.py", "b/app.py"]);
  expect((await cli(folder, "a", "--baseline")).stdout).not.toContain("gone");
});

test.each([
  [undefined, "no such file or directory. Make it with `--write-baseline`."],
  ["{", "it is not valid JSON"],
  ['{"version": 2}', "it has format version 2"],
  ['{"version": 1, "findings": [{"rule": 3}]}', "it is not a file that `--write-baseline` wrote"],
])("the baseline %j is exit 2", async (content, message) => {
  const { stderr, code } = await cli(
    project({ "app.py": OLD, ...(content && { "old.json": content }) }),
    "--baseline",
    "old.json",
  );
  expect(stderr).toContain(`cannot use the baseline old.json: ${message}`);
  expect(code).toBe(2);
});

test("--write-baseline never replaces a file of another kind", async () => {
  const folder = project({ "app.py": OLD });
  expect((await cli(folder, "--write-baseline", "app.py")).code).toBe(2);
  expect(readFileSync(join(folder, "app.py"), "utf8")).toBe(OLD);
});

test("--write-baseline says how to use the file, unless the config does", async () => {
  const folder = project({ "src/app.py": OLD, "pyproject.toml": "" });
  expect((await cli(join(folder, "src"), "--write-baseline", "old.json")).stderr).toContain(
    'To use it, pass `--baseline old.json`, or add `baseline = "src/old.json"` to `[tool.relay-lint]` in pyproject.toml.',
  );
  writeFileSync(join(folder, "pyproject.toml"), '[tool.relay-lint]\nbaseline = "src/old.json"');
  expect((await cli(folder, "--write-baseline")).stderr).toBe("Recorded 1 finding in src/old.json.\n");
});

test.each(["", '||||||| base\n"file": "old/app.py",\n'])(
  "a baseline with merge markers is named as such, and writing it keeps both sides: %j",
  async (base) => {
    const conflict = `<<<<<<< HEAD\n"file": "a/app.py",\n${base}=======\n"file": "b/app.py",\n>>>>>>> other\n`;
    const text = `{"version": 1, "findings": [{"rule": "unknown-id",\n${conflict}"names": ["lost"], "count": 1}]}`;
    const folder = project({ "a/app.py": OLD, "b/app.py": OLD, "c/app.py": OLD, "relay-lint-baseline.json": text });
    expect((await cli(folder, "--baseline")).stderr).toContain("it has merge conflict markers. Write it again with");
    await cli(folder, "c", "--write-baseline");
    expect(stored(folder).findings.map(({ file }) => file)).toEqual(["a/app.py", "b/app.py", "c/app.py"]);
  },
);
