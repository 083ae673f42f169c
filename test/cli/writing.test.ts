import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { type constants, hostname } from "node:os";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { JOURNAL_NAME } from "../../src/project/files/journal.ts";
import { portablePath } from "../../src/project/files/paths.ts";
import { writeChanges } from "../../src/project/files/write.ts";
import { readFiles } from "../support/files.ts";
import { APP, cli, executable, isWindows, project } from "./support.ts";

const [OLD, NEW] = [`${APP}app.run_server()\n`, `${APP}app.run()\n`];
const filesWith = (text: string) => ({ "a.py": text, "more/b.py": text, "requirements.txt": "dash==3.0.0" });
const read = (folder: string, name: string) => fs.readFileSync(join(folder, name), "utf8");
const change = (folder: string, name: string, before: string, text: string) => ({
  file: { path: portablePath(name, folder), name, text: before },
  text,
});
const failure = (code: "ENOSPC" | "EPERM") => Object.assign(new Error(code), { code });

afterEach(() => vi.restoreAllMocks());

describe("--fix", () => {
  test.each([1, 2, 3, 4])("leaves every file as it was when the disk is full at write %d", async (failing) => {
    const folder = project(filesWith(OLD));
    const write = fs.writeFileSync;
    let calls = 0;
    vi.spyOn(fs, "writeFileSync").mockImplementation((path, data, options) => {
      write(path, ++calls === failing ? "a part" : data, options);
      if (calls === failing) throw failure("ENOSPC");
    });
    const { stdout, stderr, code } = await cli(folder, "--fix");
    expect(stderr).toMatch(/^relay-lint: cannot write \S+\.py: ENOSPC\. No file was changed\.\n$/);
    expect(stdout).toContain("error[unavailable-api]");
    expect([code, readFiles(folder)]).toEqual([2, filesWith(OLD)]);
  });

  test.skipIf(isWindows)("keeps a file's permissions, and a link a link", () => {
    const folder = project({ "real.py": "old" });
    fs.chmodSync(join(folder, "real.py"), 0o770);
    fs.symlinkSync("real.py", join(folder, "link.py"));
    writeChanges([change(folder, "link.py", "old", "new")]);
    expect(fs.readlinkSync(join(folder, "link.py"))).toBe("real.py");
    expect([read(folder, "real.py"), fs.statSync(join(folder, "real.py")).mode & 0o777]).toEqual(["new", 0o770]);
  });

  test("keeps hard links together, and refuses two changes to one file", () => {
    const folder = project({ "a.py": "old text" });
    fs.linkSync(join(folder, "a.py"), join(folder, "b.py"));
    const both = (text: string) => [
      change(folder, "a.py", "old text", "new"),
      change(folder, "b.py", "old text", text),
    ];
    expect(() => writeChanges(both("other"))).toThrow("it is also a.py, which needs another change");
    writeChanges(both("new"));
    expect(readFiles(folder)).toEqual({ "a.py": "new", "b.py": "new" });
    expect(fs.statSync(join(folder, "a.py")).nlink).toBe(2);
  });

  test.runIf(process.getuid?.() === 0).each([true, false])("keeps the owner and group (may chown: %s)", (mayChown) => {
    const folder = project({ "a.py": "old text" });
    fs.chownSync(join(folder, "a.py"), 1234, 5678);
    if (!mayChown)
      vi.spyOn(fs, "chownSync").mockImplementation(() => {
        throw failure("EPERM");
      });
    writeChanges([change(folder, "a.py", "old text", "new")]);
    expect(readFiles(folder)).toEqual({ "a.py": "new" });
    expect(fs.statSync(join(folder, "a.py"))).toMatchObject({ uid: 1234, gid: 5678 });
  });

  test.each([
    [Buffer.from("edited meanwhile"), "old", "new", "it changed after it was read"],
    [Buffer.from("é", "latin1"), "é", "é图", "the new text has characters that cp1252 lacks"],
    [Buffer.from([0xef, 0xbb, 0xbf, 0xff]), "\ufffd", "x", "it has bytes that are not valid utf-8"],
  ])("refuses to lose anything: case %#", (bytes, before, after, message) => {
    const folder = project({ "app.py": bytes });
    expect(() => writeChanges([change(folder, "app.py", before, after)])).toThrow(message);
    expect(fs.readFileSync(join(folder, "app.py"))).toEqual(bytes);
  });

  test("waits for another run in the folder, and does not write over its change", () => {
    const journal = { id: "other", host: hostname(), pid: process.ppid, folders: [], files: [] };
    const folder = project({ "a.py": "old", [JOURNAL_NAME]: JSON.stringify(journal) });
    vi.spyOn(Atomics, "wait").mockImplementation(() => {
      fs.writeFileSync(join(folder, "a.py"), "theirs");
      fs.rmSync(join(folder, JOURNAL_NAME));
      return "ok";
    });
    expect(() => writeChanges([change(folder, "a.py", "old", "ours")])).toThrow("it changed after it was read");
    expect(readFiles(folder)).toEqual({ "a.py": "theirs" });
  });
});

describe.skipIf(isWindows)("a run that is stopped between two files", () => {
  async function stoppedBy(signal: keyof typeof constants.signals) {
    const hook = `const fs = require("fs"), rename = fs.renameSync;
      fs.renameSync = (...paths) => (rename(...paths), process.kill(process.pid, "${signal}"));`;
    const cwd = project(filesWith(OLD));
    const args = ["--require", join(project({ "hook.cjs": hook }), "hook.cjs"), executable, "--fix"];
    expect(await once(spawn(process.execPath, args, { cwd, stdio: "ignore" }), "close")).toEqual([null, signal]);
    return cwd;
  }

  test("by Ctrl-C finishes the write first", async () => {
    expect(readFiles(await stoppedBy("SIGINT"))).toEqual(filesWith(NEW));
  });

  test("by a kill is undone by the next run, unless that would lose an edit", async () => {
    const left = readFiles(await stoppedBy("SIGKILL"));
    expect(left).toMatchObject({ "a.py": NEW, "more/b.py": OLD });

    const folder = project(left);
    expect((await cli(join(folder, "more"))).stderr).toContain("Its changes to ../a.py are undone.");
    expect(readFiles(folder)).toEqual(filesWith(OLD));

    const torn = project({ ...left, "a.py": NEW + OLD.slice(NEW.length) });
    expect([(await cli(torn, "--fix")).code, readFiles(torn)]).toEqual([0, filesWith(NEW)]);

    const complete = project({ ...left, "more/b.py": NEW });
    expect([(await cli(complete)).stderr, readFiles(complete)]).toEqual(["", filesWith(NEW)]);

    const edited = { ...left, "a.py": `${NEW}# mine\n` };
    const kept = project(edited);
    const { stderr, code } = await cli(kept);
    expect(stderr).toContain("while it changed a.py, more/b.py, and a.py changed since");
    expect([code, readFiles(kept)]).toEqual([2, edited]);
  });
});

test("a journal that came with a project changes nothing outside its folder", async () => {
  const file = { name: "../outside.txt", before: btoa("planted"), after: btoa("kept") };
  const files = [file, { name: "app.py", before: btoa(APP), after: "" }];
  const journal = JSON.stringify({ id: "x", host: "elsewhere", pid: 1, folders: [".."], files });
  const folder = project({ "outside.txt": "kept", "cloned/app.py": APP, [`cloned/${JOURNAL_NAME}`]: journal });
  fs.utimesSync(join(folder, "cloned", JOURNAL_NAME), 0, 0);
  await cli(join(folder, "cloned"));
  expect(readFiles(folder)).toEqual({ "outside.txt": "kept", "cloned/app.py": APP });
});

describe("output", () => {
  test.each([
    ["report.json", "--output-file", "report.json"],
    ["report.json", "--write-baseline", "report.json"],
    ["a.py", "--fix"],
  ])("the read-only %s is not replaced by %s", async (name, ...args) => {
    const files = { ...filesWith(OLD), "report.json": '{"version": 1, "findings": []}' };
    const folder = project(files);
    fs.chmodSync(join(folder, name), 0o444);
    const { stderr, code } = await cli(folder, ...args);
    expect(stderr).toContain(`${name}: it is read-only.`);
    expect([code, readFiles(folder)]).toEqual([2, files]);
  });

  test.skipIf(isWindows)("goes through a link, but not to a source file", async () => {
    const folder = project({ "app.py": APP, "real.txt": "" });
    fs.symlinkSync("real.txt", join(folder, "report.txt"));
    fs.symlinkSync("app.py", join(folder, "trap.txt"));
    fs.linkSync(join(folder, "app.py"), join(folder, "twin.txt"));
    expect((await cli(folder, "-o", "trap.txt")).stderr).toContain(
      "cannot write trap.txt: it is a link to a source file.",
    );
    for (const name of ["report.txt", "twin.txt"]) await cli(folder, "-o", name);
    expect([read(folder, "app.py"), read(folder, "real.txt")]).toEqual([APP, expect.stringContaining("No findings")]);
  });

  test.skipIf(isWindows)("that does not fit into a redirected stdout gives exit 2", () => {
    const args = ["-c", 'ulimit -f 1; "$0" "$1" --format sarif > report.json', process.execPath, executable];
    const { stderr, status } = spawnSync("sh", args, { cwd: project({ "app.py": APP }), encoding: "utf8" });
    expect(stderr).toContain("cannot write the output: file too large.");
    expect(status).toBe(2);
  });
});
