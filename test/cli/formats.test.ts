import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { Chalk } from "chalk";
import { describe, expect, test } from "vitest";
import { readRulePage } from "../../src/cli/rule-page.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { type Format, FORMATS } from "../../src/report/diagnostics/formats.ts";
import type { Report } from "../../src/report/diagnostics/report.ts";
import { fullFinding } from "../../src/report/diagnostics/text.ts";
import type { SourceFile } from "../../src/text/source.ts";

const colours = new Chalk({ level: 0 });
const fileOf = (name: string, text: string): SourceFile => ({ path: `/p/${name}`, name, text });
const spanOf = (file: SourceFile, part: string) => ({
  file,
  start: file.text.indexOf(part),
  end: file.text.indexOf(part) + part.length,
});

function finding(file: SourceFile, part: string, rest: Partial<Diagnostic> = {}): Diagnostic {
  const texts = { message: "It is wrong", consequence: "It breaks.", help: "Mend it." };
  return {
    rule: "unknown-id",
    severity: "error",
    span: spanOf(file, part),
    ...texts,
    names: [part],
    related: [],
    ...rest,
  };
}

function render(format: Format, diagnostics: Diagnostic[], rest: Partial<Report> = {}) {
  const coverage = {
    files: 2,
    apps: 3,
    callbacks: 1214,
    resolvedCallbacks: 1212,
    handlers: 0,
    unresolved: [],
    unreadCode: [],
    isEmpty: false,
    weakened: [],
    unchecked: {},
  };
  return FORMATS[format](
    { diagnostics, failures: [], coverage, suppressed: 0, baselined: 0, outdated: 0, fixed: 0, ...rest },
    { colours, nameInRepository: (name) => name, pageOf: readRulePage },
  );
}

const app = fileOf("app.py", `first = 1\n${"\n".repeat(8)}call(second, third)\n`);
const views = fileOf("my views/a,b.py", "other = 2\n");
const related = [
  { span: spanOf(app, "first"), message: "here first" },
  { span: spanOf(views, "other"), message: "and here" },
];
const sample = finding(app, "second", { related, fix: { title: "Use `third`", safe: false, edits: [] } });
const HOSTILE = '<b>&"]]>\x1b[2J\n::error::100% ##[x] \u202e';
const hostile = finding(fileOf(views.name, `id = "\x1b[2J"`), "id", {
  message: HOSTILE,
  help: HOSTILE,
  severity: "warning",
});

describe("text", () => {
  test("shows the code, the related places, the consequence and the cure", () => {
    expect(render("text", [sample])).toBe(`error[unknown-id]: It is wrong
  --> app.py:10:6
   |
 1 | first = 1
   | ----- here first
...
10 | call(second, third)
   |      ^^^^^^
   |
  ::: my views/a,b.py:1:1
   |
 1 | other = 2
   | ----- and here
   |
   = note: It breaks.
   = help: Mend it.
   = fix: Use \`third\` (--fix --unsafe-fixes)

Found 1 error. 1 can be fixed with --fix --unsafe-fixes.
Checked 2 files: 3 apps, 1,212 of 1,214 callbacks fully resolved (see --show-unresolved).
`);
  });

  const frame = (text: string, part: string) =>
    fullFinding(finding(fileOf("a.py", text), part), colours)
      .split("\n")
      .slice(3, -5);

  test("the marks stand under tabs, wide letters and accents", () => {
    expect(frame('\tf("图e\u0301", "表")\r\n', '"表"')).toEqual([
      '1 |     f("图e\u0301", "表")',
      "  |              ^^^^",
    ]);
  });

  test("a very long line is cut down to the marked part", () => {
    const [code, marks] = frame(`${"a".repeat(5000)}HERE${"b".repeat(5000)}`, "HERE");
    expect(code).toMatch(/^1 \| \.\.\.a{40}HEREb{96}\.\.\.$/);
    expect(marks!.indexOf("^^^^")).toBe(code!.indexOf("HERE"));
  });

  test("a long span shows its first lines and its last", () => {
    const call = `f(\n${"  1,\n".repeat(20)})`;
    expect(frame(call, call)).toEqual([
      " 1 | f(",
      "   | ^^",
      ...[2, 3, 4, 5, 6].map((n) => ` ${n} |   1,`),
      "...",
      "22 | )",
    ]);
  });

  test("a run with a failure is not called clean", () => {
    expect(render("text", [], { failures: [{ file: "a.py", message: "no" }] })).toMatch(
      /^No findings in the part that was checked\./,
    );
  });
});

test.each(["text", "concise", "github", "junit"] as const)("%s lets no control character through", (format) => {
  const output = render(format, [hostile]);
  expect(output).toContain("\\x1b[2J\\n::error::");
  expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test("concise", () => {
  expect(render("concise", [sample]).split("\n")[0]).toBe("app.py:10:6: error[unknown-id] It is wrong");
});

test("json has the fields of the contract", () => {
  expect(JSON.parse(render("json", [sample]))).toMatchObject({
    version: 1,
    diagnostics: [
      {
        ...{ rule: "unknown-id", severity: "error", message: "It is wrong" },
        ...{ file: "app.py", line: 10, column: 6, endLine: 10, endColumn: 12 },
        related: [
          { message: "here first", file: "app.py", line: 1, column: 1, endLine: 1, endColumn: 6 },
          { file: views.name },
        ],
      },
    ],
    summary: { files: 2, apps: 3, callbacks: 1214, resolvedCallbacks: 1212, errors: 1, warnings: 0 },
  });
});

test("github has one command a finding, with its separators escaped", () => {
  const [first, second, end] = render("github", [sample, hostile]).split("\n");
  expect(first).toBe(
    "::error file=app.py,line=10,endLine=10,col=6,endColumn=12,title=relay-lint (unknown-id)::" +
      "It is wrong%0Aapp.py:1:1: here first%0Amy views/a,b.py:1:1: and here%0AIt breaks.%0AMend it.",
  );
  expect(second).toMatch(/^::warning file=my views\/a%2Cb\.py,.*100%25 ## \[x\]/);
  expect(end).toBe("");
});

test("gitlab's fingerprints differ between findings, and stay when lines move", () => {
  const parsed = (diagnostics: Diagnostic[]) => JSON.parse(render("gitlab", diagnostics)) as { fingerprint: string }[];
  const [first, twin] = parsed([sample, sample]);
  expect(first).toMatchObject({
    check_name: "unknown-id",
    description: "It is wrong. app.py:1:1: here first. my views/a,b.py:1:1: and here. It breaks. Mend it.",
    severity: "major",
    location: { path: "app.py", lines: { begin: 10 } },
  });
  expect(twin!.fingerprint).not.toBe(first!.fingerprint);
  expect(parsed([finding(fileOf("app.py", "second"), "second")])[0]!.fingerprint).toBe(first!.fingerprint);
});

test("junit has a case for each finding and failure, and one for a clean run", () => {
  const xml = render("junit", [sample, hostile], { failures: [{ file: "big.py", message: "too large" }] });
  expect(xml).toContain('<testsuite name="relay-lint" tests="3" failures="2" errors="1" skipped="0">');
  expect(xml).toContain(
    '<testcase name="unknown-id at app.py:10:6" classname="app.py" file="app.py" line="10"><failure type="error"',
  );
  expect(xml).toContain('message="&#60;b&#62;&#38;&#34;]]&#62;');
  expect(render("junit", [])).toContain('<testcase name="check" classname="relay-lint"/>');
});

test("sarif is valid against the 2.1.0 schema", () => {
  const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json") as object;
  const ajv = new Ajv({ strict: false, unicodeRegExp: false });
  addFormats(ajv);
  const validate = ajv.compile(schema);
  const failures = [
    { file: "big file.py", message: "too large" },
    { file: undefined, message: "a rule failed" },
  ];
  const log = JSON.parse(render("sarif", [sample, hostile, { ...sample, severity: "hint" }], { failures })) as unknown;
  expect(validate(log) || validate.errors).toBe(true);
  expect(validate({ version: "2.1.0", runs: [{}] })).toBe(false);
  const at = (uri: string) => [{ physicalLocation: { artifactLocation: { uri } } }];
  expect(log).toMatchObject({
    runs: [
      {
        invocations: [{ executionSuccessful: false }],
        results: [
          { ruleId: "unknown-id", level: "error", locations: at("app.py") },
          { level: "warning", locations: at("my%20views/a%2Cb.py") },
          { level: "note" },
        ],
      },
    ],
  });
});

describe("sarif", () => {
  interface Run {
    tool: { driver: { rules: { fullDescription: { text: string }; help: { markdown: string } }[] } };
    results: { message: { text: string }; relatedLocations: { id: number }[] }[];
  }
  const runOf = (diagnostic: Diagnostic) => (JSON.parse(render("sarif", [diagnostic])) as { runs: Run[] }).runs[0]!;

  test("describes each rule in full, and links each related place", () => {
    const { tool, results } = runOf(sample);
    for (const { fullDescription, help } of tool.driver.rules) {
      expect(fullDescription.text).toMatch(/\. \S/);
      expect(help.markdown).toContain("## Good");
      expect(help.markdown).not.toMatch(/\]\([^)]*\.md/);
    }
    expect(results[0]!.relatedLocations.map(({ id }) => id)).toEqual([1, 2]);
    expect(results[0]!.message.text).toContain("[app.py:1:1](1): here first\n[my views/a,b.py:1:1](2): and here");
  });

  test("makes no link of text from the code", () => {
    const place = { span: spanOf(fileOf("[id].py", "x"), "x"), message: "[a[b]](1)" };
    expect(runOf({ ...sample, related: [place] }).results[0]!.message.text).toContain(
      String.raw`[\[id\].py:1:1](1): \[a\[b\]\](1)`,
    );
  });
});
