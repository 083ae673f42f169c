import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analyze/index.ts";
import type { Project } from "../../src/analyze/project.ts";
import { checkProject } from "../../src/check/check.ts";
import { fixProject } from "../../src/check/fix.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { memoryHost } from "../../src/text/memory-host.ts";
import { APP, callbackOn, cli, project } from "./support.ts";

const app = (id: string, run: string) => `${APP.replace('"go"', '"refresh"')}${callbackOn(id)}app.${run}()\n`;
const FAULTY = app("refrsh", "run_server");
const PINNED = { "requirements.txt": "dash==3.0.0" };
const read = (folder: string, name = "app.py") => fs.readFileSync(join(folder, name), "utf8");

test("--fix applies the safe fixes, --unsafe-fixes the rest, and a second run none", async () => {
  const folder = project({ ...PINNED, "app.py": FAULTY });
  expect((await cli(folder)).stdout).toContain("1 can be fixed with --fix, and 1 more with --fix --unsafe-fixes.");
  const safe = await cli(folder, "--fix");
  expect(safe.stdout).toContain("Found 1 error. Fixed 1 finding.");
  expect([safe.code, read(folder)]).toEqual([1, app("refrsh", "run")]);
  expect([(await cli(folder, "--fix", "--unsafe-fixes")).code, read(folder)]).toEqual([0, app("refresh", "run")]);
  expect((await cli(folder, "--diff", "--unsafe-fixes")).stdout).toBe("");
});

test.each([
  ["my app.py", (text: string) => text],
  ["crlf.py", (text: string) => text.replaceAll("\n", "\r\n")],
  ["unended.py", (text: string) => text.trimEnd()],
])("--diff changes nothing, and git applies it to %s", async (name, save) => {
  const folder = project({ ...PINNED, [name]: save(FAULTY) });
  const { stdout, stderr, code } = await cli(folder, "--diff", "--unsafe-fixes");
  expect([stderr, code, read(folder, name)]).toEqual(["Would fix 2 findings in 1 file.\n", 1, save(FAULTY)]);
  execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd: folder, input: stdout });
  expect(read(folder, name)).toBe(save(app("refresh", "run")));
});

test.each([
  ["a suppressed finding", `${APP}app.run_server()  # relay-lint: ignore[unavailable-api]\n`],
  ["a file that does not parse", `${APP}app.run_server()\ndef broken(:\n`],
])("--fix leaves %s alone", async (_, text) => {
  const folder = project({ ...PINNED, "app.py": text });
  await cli(folder, "--fix");
  expect(read(folder)).toBe(text);
});

test.each([
  ["x = 1  # relay-lint: ignore[unknown-id] was needed once\n", "x = 1\n"],
  ["if x:\n    # relay-lint: ignore\n    x = 1\n", "if x:\n    x = 1\n"],
  ["x = 1  # relay-lint: ignore[late-id]  # noqa: E501\n", "x = 1  # noqa: E501\n"],
  [
    `# relay-lint: ignore[late-id, unknown-id]\n${callbackOn("lost")}`,
    `# relay-lint: ignore[unknown-id]\n${callbackOn("lost")}`,
  ],
])("--fix removes what is unused in %j", async (before, after) => {
  const folder = project({ "app.py": APP + before });
  await cli(folder, "--fix");
  expect(read(folder)).toBe(APP + after);
});

describe("the passes", () => {
  /** Fixes a file with a made-up rule that replaces each of those words. */
  async function fixWords(text: string, words: Record<string, string>) {
    function check(analysed: Project) {
      const file = analysed.host.read("/project/app.py")!;
      const diagnostics = Object.entries(words).flatMap(([word, replacement]): Diagnostic[] => {
        const start = file.text.indexOf(word);
        const span = { file, start, end: start + word.length };
        const fix = { title: "", safe: true, edits: [{ span, text: replacement }] };
        const texts = { message: "", consequence: "", help: "" };
        return start < 0 ? [] : [{ rule: "words", severity: "error", span, ...texts, names: [], related: [], fix }];
      });
      return { ...checkProject(analysed), diagnostics };
    }
    const result = await fixProject(await analyze(memoryHost({ "app.py": text })), {
      analyze,
      check,
      mode: "safe",
      mayEdit: () => true,
    });
    return { text: result.changes[0]?.text, failures: result.failures.map(({ message }) => message) };
  }

  test("go on until nothing is left, and take overlapping fixes in turn", async () => {
    expect(await fixWords("one + 1\n", { one: "two", "one + 1": "lost", two: "three" })).toEqual({
      text: "three + 1\n",
      failures: [],
    });
  });

  test("give new lines the file's own line ends", async () => {
    expect((await fixWords("one\r\n", { one: "a\nb" })).text).toBe("a\r\nb\r\n");
  });

  test("leave out only the fix that breaks the syntax", async () => {
    expect(await fixWords("one\ntwo\n", { one: "def (", two: "2" })).toEqual({
      text: "one\n2\n",
      failures: ["the fix for words would break the file's syntax, so it was left out."],
    });
  });

  test("change nothing when fixes undo each other", async () => {
    expect(await fixWords("one\n", { one: "two", two: "one" })).toEqual({
      text: undefined,
      failures: [expect.stringContaining("do not settle")],
    });
  });
});

test("--fix keeps a comment without a list that hides only a hint", async () => {
  const source = `${APP}# relay-lint: ignore
@callback(Output("out", "children"), Input("go", "n_clicks"), State("out", "children"))
def add(clicks, lines):
    return lines + [html.Li(clicks)]
`;
  const folder = project({ "app.py": source });
  expect((await cli(folder, "--fix")).code).toBe(0);
  expect(read(folder)).toBe(source);
});
