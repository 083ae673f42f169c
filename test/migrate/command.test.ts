import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, project } from "../cli/support.ts";
import { source } from "./template.ts";

const read = (folder: string) => readFileSync(join(folder, "app.py"));
const git = (cwd: string, args: string, input?: string) =>
  execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args.split(" ")], {
    cwd,
    input,
    stdio: "pipe",
  });

test("by default it prints a patch that git applies and a summary, and changes nothing", async () => {
  const [folder, written] = [project({ "app.py": source() }), project({ "app.py": source() })];
  const { stdout, code } = await cli(folder, "migrate");
  expect(code).toBe(0);
  expect(stdout).toContain("moves remove (app.py:17)\n      it becomes a handler on the bridge `names`\n");
  expect(stdout).toContain("1 of 1 callback can move, which would change 1 file.");
  expect(stdout).toContain("The result needs dash-relay>=2,<3");
  expect(read(folder).toString()).toBe(source());

  git(folder, "apply", stdout);
  expect((await cli(written, "migrate", "--write")).stdout).toContain("Migrated 1 of 1 callback, and changed 1 file.");
  expect(read(folder).toString()).toBe(read(written).toString());
});

test("a callback that stays is shown with the line, the reason and advice", async () => {
  const folder = project({ "app.py": source({ guard: "" }) });
  const { stdout, code } = await cli(folder, "migrate");
  expect(code).toBe(0);
  expect(stdout).toMatch(/^stays remove \(app.py:17\) \[phantom-fire\]\n {6}app.py:24: .*\n {6}help: Pass `--unsafe`/);
  expect((await cli(folder, "migrate", "--unsafe")).stdout).toContain("those will end");
});

test("JSON names the callbacks and the files", async () => {
  const { stdout } = await cli(project({ "app.py": source() }), "migrate", "--format", "json", "--relay-version", "1");
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    callbacks: [{ name: "remove", file: "app.py", line: 17, status: "migrated", form: "handler", reason: null }],
    files: ["app.py"],
    requirements: ["dash-relay>=1.1,<2"],
  });
});

test("--write refuses untracked and changed files, unless they are allowed", async () => {
  const folder = project({ "app.py": source() });
  const refusal = { code: 2, stdout: "", stderr: expect.stringContaining("uncommitted changes in app.py") as string };
  git(folder, "init");
  expect(await cli(folder, "migrate", "--write")).toMatchObject(refusal);
  git(folder, "add .");
  git(folder, "commit --no-gpg-sign -m start");
  appendFileSync(join(folder, "app.py"), "# note\n");
  expect(await cli(folder, "migrate", "--write")).toMatchObject(refusal);
  expect(read(folder).toString()).not.toContain("relay");
  expect((await cli(folder, "migrate", "--write", "--allow-dirty")).code).toBe(0);
  git(folder, "checkout app.py");
  expect((await cli(folder, "migrate", "--write")).code).toBe(0);
  expect(read(folder).toString()).toContain("relay.install(app)");
});

test.each([
  ["ignored", ["rm --cached app.py", "commit --no-gpg-sign -m forget"]],
  ["marked as unchanged", ["update-index --assume-unchanged app.py"]],
])("--write refuses a file that is %s, since git could not restore it", async (_, commands) => {
  const folder = project({ "app.py": source(), ".gitignore": "app.py" });
  for (const command of ["init", "add --force .", "commit --no-gpg-sign -m start", ...commands]) git(folder, command);
  appendFileSync(join(folder, "app.py"), "# note\n");
  expect((await cli(folder, "migrate", "app.py", "--write")).stderr).toContain("uncommitted changes in app.py");
  expect(read(folder).toString()).not.toContain("relay");
});

test.each([
  ["a BOM", (text: string) => Buffer.from(`\ufeff# é\n${text}`)],
  [
    "Latin-1 and CRLF",
    (text: string) => Buffer.from(`# coding: latin-1\n# é\n${text}`.replaceAll("\n", "\r\n"), "latin1"),
  ],
])("--write keeps %s", async (_, encode) => {
  const [plain, other] = [project({ "app.py": source() }), project({ "app.py": encode(source()) })];
  for (const folder of [plain, other]) await cli(folder, "migrate", "--write");
  expect(read(plain).toString()).not.toBe(source());
  expect(read(other).toString("latin1")).toBe(encode(read(plain).toString()).toString("latin1"));
});

test("--only with an unknown name is bad usage", async () => {
  const { code, stderr } = await cli(project({ "app.py": source() }), "migrate", "--only", "remov");
  expect(code).toBe(2);
  expect(stderr).toContain("Did you mean `remove`?");
});

test("a path narrows what moves to the apps that it belongs to", async () => {
  const folder = project({ "app.py": source(), "other.py": source(), "pyproject.toml": "" });
  expect(JSON.parse((await cli(folder, "migrate", "other.py", "--format", "json")).stdout)).toMatchObject({
    files: ["other.py"],
  });
});

test("each move says what it saves", async () => {
  const rendered = project({ "app.py": source(), "requirements.txt": "dash\n" });
  const { stdout } = await cli(rendered, "migrate");
  expect(stdout).toContain("saves: a request on each render of its buttons by `show` (app.py:12)");
  expect(stdout).toContain("Pass --add-requirement to add it to requirements.txt.");
  expect(stdout).toContain("/_dash_relay/dash_relay.js");
  expect((await cli(rendered, "migrate", "--add-requirement")).stdout).toContain("\n+dash-relay>=2,<3\n");
  expect(JSON.parse((await cli(rendered, "migrate", "--format", "json")).stdout)).toMatchObject({
    callbacks: [{ ends: [{ name: "show", kind: "server", file: "app.py", line: 12 }] }],
  });

  const fixed = project({ "app.py": source({ rows: "[]", shell: 'html.Button(id={"type": "remove", "name": "a"})' }) });
  expect((await cli(fixed, "migrate")).stdout).toContain("saves: no request");
  expect((await cli(fixed, "check", "--hints")).stdout).not.toContain("relay-candidate");
});
