import iconv from "iconv-lite";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { maskMagics } from "../../src/project/files/magics.ts";
import { APP, appWithTwice, callbackOn, checkJson, cli, executable, findings, project } from "./support.ts";

function source(id: string, comment: string, run: string) {
  return `# ${comment}\n${appWithTwice(id)}if __name__ == "__main__":\n    app.${run}()\n`;
}

const as =
  (encoding: string, addBOM = false) =>
  (text: string) =>
    iconv.encode(text, encoding, { addBOM });

test.each([
  ["a BOM", "größe", "", as("utf8", true)],
  ["CRLF", "größe", "", (text: string) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["lone CR", "größe", "", (text: string) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["tabs", "größe", "", (text: string) => Buffer.from(text.replaceAll("    ", "\t"))],
  ["declared Latin-1", "größe", "-*- coding: latin-1 -*-", as("latin1")],
  ["declared KOI8-R", "размер", "vim: set fileencoding=koi8_r :", as("koi8-r")],
  ["declared Shift JIS", "表示", "coding=shift_jis", as("shift_jis")],
  ["cp1252", "prix-€", "", as("cp1252")],
  ["cp1252 declared as UTF-8", "prix-€", "coding: utf-8", as("cp1252")],
  ["UTF-16 with a BOM", "图表📈", "", as("utf-16le", true)],
  ["UTF-16LE", "图表📈", "", as("utf-16le")],
  ["UTF-16BE", "图表📈", "", as("utf-16be")],
])("a file with %s has the findings of a plain one, and is fixed as it was saved", async (_, id, comment, save) => {
  const requirements = "dash==3.0.0\n";
  const plain = project({ "app.py": source(id, "", "run_server"), "requirements.txt": requirements });
  const saved = project({ "app.py": save(source(id, comment, "run_server")), "requirements.txt": save(requirements) });
  const brief = async (folder: string) =>
    (await checkJson(folder)).diagnostics.map(({ rule, severity, message, line }) => ({
      rule,
      severity,
      message,
      line,
    }));
  const expected = await brief(plain);
  expect(expected.map(({ rule, severity }) => `${severity} ${rule}`)).toEqual([
    "error duplicate-id",
    "error unavailable-api",
  ]);
  expect(await brief(saved)).toEqual(expected);
  await cli(saved, "--fix");
  expect(readFileSync(join(saved, "app.py"))).toEqual(save(source(id, comment, "run")));
});

test("columns count code points", async () => {
  const line = `title = "📈图"; ${callbackOn("größe").split("\n")[0]!.slice(1)}(print)`;
  const [finding] = (await checkJson(project({ "app.py": `${APP}${line}\n` }))).diagnostics;
  expect([...line].slice(finding!.column - 1, finding!.endColumn - 1).join("")).toBe('"größe"');
});

describe("notebooks", () => {
  const code = (text: string) => ({ cell_type: "code", metadata: {}, outputs: [], source: text.split(/(?<=\n)/) });
  function notebook(last: string, language = "python") {
    const cells = [
      { cell_type: "markdown", source: ["# Sales\n", "not Python"] },
      code("%pip install dash\n!ls -l\nfiles = !ls\nhtml.Div?"),
      code("%%bash\necho ("),
      code(`%%time\n${APP}`),
      code(last),
    ];
    // A writer that parsed the JSON and wrote it anew would lose the `.0`.
    const json = JSON.stringify({ cells, metadata: { scale: 1, kernelspec: { language } }, nbformat: 4 }, undefined, 1);
    return json.replace('"scale": 1', '"scale": 1.0');
  }

  test("magics are skipped, and a finding names its cell", async () => {
    const folder = project({ "sales.ipynb": notebook(`%matplotlib inline\n${callbackOn("nowhere")}`) });
    expect((await checkJson(folder)).diagnostics).toMatchObject([{ rule: "unknown-id", cell: 5, line: 2 }]);
    expect((await cli(folder)).stdout).toMatch(/--> sales\.ipynb:cell 5:2:\d+\n.*\n2 \| @callback/);
    expect((await cli(folder, "--format", "github")).stdout).toMatch(/line=1,.*::sales\.ipynb:cell 5:2:/);
  });

  test("--fix changes only the code", async () => {
    const folder = project({
      "sales.ipynb": notebook('!echo "é"\napp.run_server()\n'),
      "requirements.txt": "dash==3.0.0",
    });
    expect((await cli(folder, "--fix")).code).toBe(0);
    expect(readFileSync(join(folder, "sales.ipynb"), "utf8")).toBe(notebook('!echo "é"\napp.run()\n'));
  });

  test("--fix keeps a NaN in an output, and a raw cell that equals a code cell", async () => {
    const saved = (source: string) => {
      const outputs = [{ data: { "application/json": { source: "app.run_server()", values: "NUMBERS" } } }];
      const cells = [
        { ...code(`${APP}NaN = [1]\n`), outputs },
        { ...code("app.run_server()"), cell_type: "raw" },
        code(source),
      ];
      return JSON.stringify({ cells }).replace('"NUMBERS"', "[NaN, -Infinity]");
    };
    const folder = project({ "sales.ipynb": saved("app.run_server()"), "requirements.txt": "dash==3.0.0" });
    expect((await cli(folder, "--fix")).code).toBe(0);
    expect(readFileSync(join(folder, "sales.ipynb"), "utf8")).toBe(saved("app.run()"));
  });

  test("an empty notebook and one in another language are no failure", async () => {
    const folder = project({ "empty.ipynb": "", "stats.ipynb": notebook(callbackOn("nowhere"), "R") });
    expect(await checkJson(folder)).toMatchObject({ summary: { apps: 0 }, code: 0 });
  });

  test("`%run` may bring in any name, so nothing is called missing", async () => {
    const last = `%run parts.ipynb\napp.layout = html.Div([html.P(id="out"), sidebar])\n${callbackOn("in-sidebar")}`;
    expect(await findings(project({ "sales.ipynb": notebook(last) }))).toEqual([]);
  });

  test.each([
    "rest = (total\n  % 7)",
    "rest = total \\\n  % 7",
    "same = (a\n  != b)",
    'page = """\n%s\n!important\n"""',
    "ls = [1]\nrun (ls)\nenv -= 1",
    "# what?",
  ])("Python that looks like a magic stays: %j", (cell) => {
    expect(maskMagics(cell.split("\n")).join("\n")).toBe(cell);
  });

  test("a magic keeps its block valid", () => {
    expect(maskMagics(["if fresh:", "    !wget a \\", "      b", "pip install dash"])).toEqual([
      "if fresh:",
      "    pass  # !wget a \\",
      "#       b",
      "pass  # pip install dash",
    ]);
  });
});

test("the built command reads a file that is not UTF-8", () => {
  const cwd = project({ "app.py": iconv.encode(`# coding: shift_jis\n${appWithTwice("保存")}`, "shift_jis") });
  expect(spawnSync(process.execPath, [executable], { cwd, encoding: "utf8" }).stdout).toContain("The id `保存`");
});
