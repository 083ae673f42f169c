import fs from "node:fs";
import { join, win32 } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { nativePath, portablePath } from "../../src/project/files/paths.ts";
import { repositoryRoot } from "../support/cases.ts";
import { appWithTwice, checkJson, findings, project } from "./support.ts";

const discovery = join(repositoryRoot, "fixtures/discovery");
const TWICE = appWithTwice("a");

describe("fixtures/discovery", () => {
  const stock = "stock/views/levels.py:6 unknown-id";

  test("skips environments, checkpoints, tests and what is excluded", async () => {
    expect(await findings(discovery)).toEqual(["sales report/app.py:4 duplicate-id", stock]);
  });

  test.each(["stock", "stock/app.py", "stock/views/levels.py", "stock/views"])(
    "%s stands for its app",
    async (path) => {
      expect(await findings(discovery, path)).toEqual([stock]);
    },
  );

  test("a test file is checked when it is named", async () => {
    expect(await findings(discovery, "tests/test_app.py")).toEqual(["tests/test_app.py:4 duplicate-id"]);
  });

  test("paths are relative to the working directory", async () => {
    expect(await findings(join(discovery, "scripts"), "../stock")).toEqual([`../${stock}`]);
  });

  test.each(["scripts", "scripts/export.py"])("%s belongs to no app", async (path) => {
    expect(await checkJson(discovery, path)).toMatchObject({ diagnostics: [], summary: { apps: 0 } });
  });
});

test.each([
  ["fixtures/multi-page", { apps: 1, callbacks: 7, resolvedCallbacks: 7 }, []],
  ["fixtures/relay", { apps: 1, callbacks: 1, resolvedCallbacks: 1 }, []],
  ["examples/shop", { apps: 1, callbacks: 6, resolvedCallbacks: 6 }, []],
  ["examples/todo", { errors: 0, warnings: 1 }, ["phantom-fire"]],
  ["examples/faulty", { errors: 4 }, ["argument-count", "duplicate-output", "unavailable-api", "unknown-id"]],
])("%s", async (path, summary, rules) => {
  const result = await checkJson(repositoryRoot, path);
  expect(result.diagnostics.map(({ rule }) => rule).sort()).toEqual(rules);
  expect(result.summary).toMatchObject(summary);
});

test(".gitignore files apply from the top down, but not to a folder that is named", async () => {
  const folder = project({
    ".git/info/exclude": "private.py",
    ".gitignore": "build/\n*_draft.py\n",
    "private.py": TWICE,
    "build/app.py": TWICE,
    "src/.gitignore": "!kept_draft.py\n/local.py\n",
    "src/a_draft.py": TWICE,
    "src/kept_draft.py": TWICE,
    "src/local.py": TWICE,
  });
  expect(await findings(folder)).toEqual(["src/kept_draft.py:3 duplicate-id"]);
  expect(await findings(folder, "src")).toEqual(["src/kept_draft.py:3 duplicate-id"]);
  expect(await findings(folder, "build")).toEqual(["build/app.py:3 duplicate-id"]);
});

test("an ignored or excluded module is still read when an app imports it", async () => {
  const folder = project({
    ".gitignore": "names.py",
    "names.py": 'NAME = "a"',
    "app.py": `from names import NAME\n${TWICE.replace('"a"', "NAME")}`,
  });
  expect(await findings(folder, "--exclude", "names.py")).toEqual(["app.py:4 duplicate-id"]);
});

test("links that loop, dangle, lead up or repeat a folder change nothing", async () => {
  const folder = project({ "site/real/app.py": TWICE, "neighbour.py": TWICE, "site/pyproject.toml": "" });
  const links = { alias: "real", "real/again": ".", "real/up": "../..", "loop.py": "loop.py", "gone.py": "nowhere.py" };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(folder, "site", name));
  const { diagnostics, summary, code } = await checkJson(join(folder, "site"));
  expect(diagnostics.map(({ file }) => file)).toEqual(["real/app.py"]);
  expect({ files: summary.files, code }).toEqual({ files: 1, code: 1 });
});

test("a file that cannot be checked gives exit 2 with its cause, and the rest is checked", async () => {
  const folder = project({
    "app.py": TWICE,
    "binary.py": Buffer.from([0x7f, 69, 76, 70, 0, 0, 1]),
    "huge.py": "",
    "cut.ipynb": '{"cells": [',
  });
  fs.truncateSync(join(folder, "huge.py"), 50 * 1024 * 1024);
  const { diagnostics, failures, stderr, code } = await checkJson(folder);
  expect(diagnostics).toMatchObject([{ rule: "duplicate-id" }]);
  expect(failures.map(({ file }) => file)).toEqual(["binary.py", "cut.ipynb", "huge.py"]);
  expect(stderr).toContain("binary.py: not checked: it is a binary file.");
  expect(stderr).toContain("cut.ipynb: not checked: it is not valid JSON");
  expect(stderr).toContain("huge.py: not checked: it is 50.0 MB, and the limit is 5 MB.");
  expect(code).toBe(2);
  expect((await checkJson(folder, "--exclude", "binary.py,huge.py,*.ipynb")).code).toBe(1);
});

test("a file or folder without read permission is named", async () => {
  const folder = project({ "app.py": TWICE, "locked.py": TWICE, "vault/app.py": TWICE });
  // Permissions do not stop root, so the refusal is staged.
  const spies = (["readFileSync", "readdirSync"] as const).map((name) => {
    const real = fs[name] as (...args: unknown[]) => never;
    return vi.spyOn(fs, name).mockImplementation((...args: unknown[]) => {
      if (/locked\.py$|vault$/.test(String(args[0]))) throw Object.assign(new Error("EACCES"), { errno: -13 });
      return real(...args);
    });
  });
  const { diagnostics, stderr, code } = await checkJson(folder);
  for (const spy of spies) spy.mockRestore();
  expect(stderr).toContain("locked.py: not checked: permission denied.");
  expect(stderr).toContain("vault: not checked: permission denied.");
  expect({ files: diagnostics.map(({ file }) => file), code }).toEqual({ files: ["app.py"], code: 2 });
});

test.each([
  ["pages\\home.py", "/C:/My Apps/pages/home.py", "C:\\My Apps\\pages\\home.py"],
  ["d:/data", "/D:/data", "D:\\data"],
  ["c:\\", "/C:", "C:\\"],
  ["\\\\server\\share\\app.py", "/UNC/server/share/app.py", "\\\\server\\share\\app.py"],
])("the Windows path %s", (written, portable, native) => {
  expect(portablePath(written, "C:\\My Apps", win32)).toBe(portable);
  expect(nativePath(portable, win32)).toBe(native);
});
