import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type Files, readFiles, writeFiles } from "../support/files.ts";
import { APP, appWithTwice, callbackOn, cli, project } from "./support.ts";

function git(cwd: string, ...args: string[]) {
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  execFileSync("git", [...settings.flatMap((setting) => ["-c", setting]), ...args], { cwd, stdio: "pipe" });
}

function commit(folder: string, files: Files = {}) {
  writeFiles(folder, files);
  git(folder, "add", "--all");
  git(folder, "commit", "--message", "Change");
}

/** A repository with `before` committed, in which `after` then takes its place. */
function edited(before: Files, after: Files) {
  const folder = project({});
  git(folder, "init", "--initial-branch", "main");
  commit(folder, before);
  for (const name of Object.keys(before)) if (!(name in after)) rmSync(join(folder, name));
  writeFiles(folder, after);
  return folder;
}

async function diff(folder: string, ...args: string[]) {
  const { stdout, stderr, code } = await cli(folder, "diff", "main", ...args);
  expect([stderr, code]).toEqual(["", 0]);
  return stdout;
}

const NO_CHANGE = "No callback, id or finding has changed since main.\n";
const IMPORTS = `${APP.split("\n")[0]}\n`;
const SHOW = callbackOn("go");
const BEFORE = { "app.py": APP + SHOW + callbackOn("go", "title") };
const AFTER = {
  "app.py":
    APP.replace("html.P(", 'dcc.Input(id={"row": 1}), html.P(') +
    SHOW.replace('"n_clicks")', '"n_clicks"), State({"row": ALL}, "value")').replace("(n)", "(n, rows)") +
    callbackOn("gone", "lang"),
};

test("the JSON has what a branch adds, removes and changes, and no file is touched", async () => {
  const folder = edited(BEFORE, AFTER);
  const files = readFiles(folder);
  const callback = (name: string, line: number) => ({ name, kind: "server", file: "app.py", line });
  const state = { role: "state", id: { row: ["ALL"] }, property: "value" };
  expect(JSON.parse(await diff(folder, "--format", "json"))).toEqual({
    version: 1,
    callbacks: {
      added: [callback("show_lang", 7)],
      removed: [callback("show_title", 7)],
      changed: [{ ...callback("show_children", 4), added: [state], removed: [], notes: [] }],
    },
    ids: { added: [{ row: 1 }], removed: [] },
    findings: { added: [expect.objectContaining({ rule: "unknown-id", file: "app.py", line: 7 })], removed: [] },
  });
  expect(readFiles(folder)).toEqual(files);
});

test("the Markdown has a picture of only the change", async () => {
  const steady = callbackOn("go", "dir");
  const markdown = await diff(
    edited({ "app.py": AFTER["app.py"] + steady }, { "app.py": BEFORE["app.py"] + steady }),
    "--format",
    "markdown",
  );
  expect(markdown).toMatch(/```mermaid\nflowchart LR\n[^`]*-\.-o\|"#45; value"\| cb_show_children[^`]*```/);
  expect(markdown).toContain('- **changed** `show_children` at `app.py:4`\n  - removed State `{"row": ALL}.value`');
  expect(markdown).toContain("#### Findings: 1 removed");
  expect(markdown).not.toContain("show_dir");
});

test("the Markdown keeps an id as text, and a large change within a comment's size", async () => {
  const loop = `for n in range(400):\n    callback(Output(f"out-{n}", "title"), Input("\` <img> @team [a](b) \`\`", "title"))(lambda x: x)\n`;
  const markdown = await diff(edited({ "app.py": APP }, { "app.py": APP + loop }), "--format", "markdown");
  expect(markdown.length).toBeLessThan(65_536);
  expect(markdown).toContain("The picture has 15 of the 400 callbacks.");
  expect(markdown.replace(/(?<![`\\])(`+)(?!`)[^]*?(?<!`)\1(?!`)/g, "")).not.toMatch(/(?<!\\)[<[]|@team/);
});

describe("is no change:", () => {
  const fault = callbackOn("gone", "title");
  const rows = `@callback(Output({"a": 1, "b": ALL}, "id"), Input(f"row-{ext.name( 'x' ).of_a_rather_long_attribute_chain}", "id"))\ndef rows(n): ...\n`;
  const base = `${APP}import ext\n${SHOW}${fault}${rows}`;
  const before = { "app.py": base, "relay-lint.toml": 'entries = ["app.py"]' };
  test.each<[string, Files]>([
    [
      "reformatting",
      {
        "app.py": base
          .replace("( 'x' )", "('x')")
          .replace('"a": 1, "b": ALL', '"b": ALL, "a": 1')
          .replaceAll("), ", "),\n  "),
      },
    ],
    ["moving code", { "app.py": `${APP}import ext, parts.more\n${rows}`, "parts/more.py": IMPORTS + fault + SHOW }],
    ["moving the app", { "src/main.py": base, "relay-lint.toml": 'entries = ["src/main.py"]' }],
  ])("%s", async (_, after) => {
    expect(await diff(edited(before, after))).toBe(NO_CHANGE);
  });

  test("what Git ignores", async () => {
    const files = { "app.py": `${APP}import local\n`, ".gitignore": "local.py\n", "local.py": IMPORTS + SHOW };
    expect(await diff(edited(files, files))).toBe(NO_CHANGE);
  });
});

test.each([
  ["a new name", "show_children", "present", "~ was named `show_children`"],
  ["another Output", '"children"', '"title"', "+ Output out.title\n      - Output out.children"],
  [
    "another order",
    'Input("go", "id"), Input("go", "n_clicks")',
    'Input("go", "n_clicks"), Input("go", "id")',
    "another order",
  ],
  ["an option", '"n_clicks")', '"n_clicks"), prevent_initial_call=True', "`prevent_initial_call` set to `True`"],
  ["set_props", "return n", 'import dash; dash.set_props("go", {"title": ""})', "+ set_props go.title"],
])("%s changes a callback", async (_, old, replacement, expected) => {
  const source = APP + SHOW.replace("Input(", 'Input("go", "id"), Input(').replace("(n)", "(*n)");
  const text = await diff(edited({ "app.py": source }, { "app.py": source.replace(old, replacement) }));
  expect(text).toContain("Callbacks: 1 changed\n");
  expect(text).toContain(expected);
});

test("a callback that moves to dash-relay is changed", async () => {
  const handler = SHOW.replace("@", "@relay.").replace('Input("go", "n_clicks")', 'relay.Action("go")');
  const text = await diff(
    edited({ "app.py": APP + SHOW }, { "app.py": `${APP}import dash_relay as relay\n${handler}relay.install(app)\n` }),
  );
  expect(text).toMatch(
    /~ show_children \(handler\).*\n.*was the server callback.*\n.*\+ action go\n.*- Input go.n_clicks/,
  );
});

test("a module that two apps share is listed once, and one that an app no longer imports is removed", async () => {
  const app = `${APP}import shared\n`;
  const before = { "one.py": app, "two.py": app, "shared.py": IMPORTS + SHOW };
  expect(await diff(edited(before, { ...before, "shared.py": IMPORTS }))).toContain("Callbacks: 1 removed\n");
  expect(await diff(edited(before, { ...before, "one.py": APP, "two.py": APP }))).toMatch(/Callbacks: 1 removed\n/);
});

test("a path that is new stands for its app, or is all added", async () => {
  const before = { "app.py": APP + SHOW };
  const page = { "app.py": `${APP}import pages.new\n${SHOW}`, "pages/new.py": IMPORTS + callbackOn("go", "title") };
  const folder = edited(before, { ...page, "other/app.py": APP + SHOW });
  expect(await diff(folder, "pages/new.py")).toMatch(/^Callbacks: 1 added\n {2}\+ show_title/);
  expect(await diff(join(folder, "other"))).toMatch(
    /^Callbacks: 1 added\n {2}\+ show_children at app.py:4[^]*Ids: 2 added/,
  );
});

test.skipIf(process.platform === "win32")("a file is followed through a link", async () => {
  const folder = edited({ "app.py": `${APP}import linked\n` }, { "app.py": `${APP}import linked\n` });
  symlinkSync(".real.py", join(folder, "linked.py"));
  commit(folder, { ".real.py": IMPORTS + SHOW });
  writeFiles(folder, { ".real.py": IMPORTS });
  expect(await diff(folder)).toContain("- show_children at linked.py:2");
});

test("--merge-base leaves out what the other branch did since", async () => {
  const folder = edited(BEFORE, BEFORE);
  git(folder, "branch", "work");
  commit(folder, AFTER);
  git(folder, "checkout", "work");
  expect(await diff(folder)).toContain("1 changed");
  expect(await diff(folder, "--merge-base")).toBe(NO_CHANGE);
});

test("a baseline hides no finding that is added", async () => {
  const folder = edited({ "app.py": APP }, { "app.py": appWithTwice("a"), "relay-lint.toml": 'baseline = "b.json"' });
  await cli(folder, "--write-baseline");
  expect(await diff(folder)).toContain("Findings: 1 added");
});

test("a revision that cannot be read gives exit 2", async () => {
  const folder = edited({ ...BEFORE, "relay-lint.toml": "colour = 1" }, BEFORE);
  const failure = (text: string) => ({ stdout: "", code: 2, stderr: expect.stringContaining(text) as string });
  expect(await cli(folder, "diff", "nowhere")).toEqual(failure("`nowhere` is not a commit"));
  expect(await cli(folder, "diff", "--", "--output=x")).toEqual(failure("is not a commit"));
  expect(await cli(folder, "diff", "main")).toEqual(failure("in `main`: relay-lint.toml"));
  expect(await cli(project(BEFORE), "diff", "main")).toEqual(failure("not a Git repository"));
});

test("words that all name paths mean `check`, also where the first is `diff`", async () => {
  const folder = edited({ "diff/app.py": appWithTwice("a") }, { "diff/app.py": appWithTwice("a") });
  expect((await cli(folder, "diff", "--format", "concise")).stdout).toContain("[duplicate-id]");
  expect(await diff(folder)).toBe(NO_CHANGE);
});
