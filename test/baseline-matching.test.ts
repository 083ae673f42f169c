import { describe, expect, onTestFinished, test, vi } from "vitest";
import { analyze } from "../src/analyze/index.ts";
import { type Baseline, entriesOf } from "../src/check/baseline.ts";
import { checkProject } from "../src/check/check.ts";
import type { Policy } from "../src/check/policy.ts";
import { membersOf, unmerged } from "../src/model/diagnostic.ts";
import { showPlace } from "../src/report/diagnostics/place.ts";
import { unknownId } from "../src/rules/layout/unknown-id.ts";
import { unmatchedPattern } from "../src/rules/layout/unmatched-pattern.ts";
import { memoryHost } from "../src/text/memory-host.ts";
import { PRELUDE } from "./support/cases.ts";
import type { Files } from "./support/files.ts";

const HEAD = `${PRELUDE}app = Dash(__name__)\napp.layout = html.Div([html.Button(id="go"), html.P(id="out")])\n`;

function on(name: string, outputs: string, input = "go.n_clicks") {
  const pair = (target: string) => target.replace(/(.*)\.(.*)/, '"$1", "$2"');
  const written = outputs.split(" ").map((target) => `Output(${pair(target)})`);
  return `@callback(${written.join(", ")}, Input(${pair(input)}))\ndef ${name}(value):\n    return value\n`;
}

function loopOver(ids: string) {
  return `${HEAD}@callback(Output("out", "children"), [Input(id, "value") for id in "${ids}"])\ndef show(*values):\n    return 1\n`;
}

function repeating(ids: string) {
  return `${HEAD}def row():\n    return html.Div([html.P(id=id) for id in "${ids}"])\napp.layout = html.Div([row(), row()])\n`;
}

function pages(texts: Files): Files {
  const files = Object.entries(texts).map(([name, text]): [string, string] => [
    `pages/${name}.py`,
    `import dash\n${PRELUDE}${text}`,
  ]);
  return { "app.py": `${PRELUDE}app = Dash(__name__, use_pages=True)\n`, ...Object.fromEntries(files) };
}

const HOME = 'dash.register_page(__name__, path="/")\nlayout = html.P(id="out")\n';
const NO_LAYOUT = "dash.register_page(__name__)\n";
const [ONE, TWO, THREE] = ["one", "two", "three"].map((name) => on(name, "out.children")) as [string, string, string];
const RING = [on("a", "out.title", "out.lang"), on("b", "out.lang", "out.title"), on("c", "out.dir", "out.lang")];
RING[0] = RING[0]!
  .replace('Input("out", "lang")', 'Input("out", "lang"), Input("out", "dir")')
  .replace("value)", "*value)");
const unread = (id: string) => `${HEAD}def unused(row):\n    return html.Div([html.P(id=${id}), html.P(id=${id})])\n`;
const reading = (id: string) =>
  `${HEAD}@callback(Output("out", "title"), Input(${id}, "value"))\ndef show(v):\n    return v\n`;
const returning = (outputs: string, values: string) =>
  HEAD + on("show", outputs).replace("return value", `return ${values}`);

async function check(source: string | Files, baseline?: Baseline, policy: Policy = {}) {
  return checkProject(
    await analyze(memoryHost(typeof source === "string" ? { "app.py": source } : source)),
    policy,
    baseline,
  );
}

async function record(source: string | Files) {
  const entries = unmerged((await check(source)).diagnostics).flatMap(entriesOf);
  expect(entries).not.toEqual([]);
  return entries;
}

test.each<[string, string | Files, string | Files]>([
  ["mending one id of a group", loopOver("abc"), loopOver("bc")],
  ["mending an id, so that its group falls apart", repeating("abcd"), repeating("bcd")],
  [
    "mending the first of two shared Outputs",
    HEAD + on("one", "out.title out.lang") + on("two", "out.title out.lang"),
    HEAD + on("one", "out.title out.lang") + on("two", "out.dir out.lang"),
  ],
  [
    "mending the first use of an id, which another file uses too",
    {
      "app.py": `${HEAD}${on("one", "out.title", "x.value")}import more\n`,
      "more.py": PRELUDE + on("two", "out.lang", "x.value"),
    },
    { "app.py": `${HEAD}import more\n`, "more.py": PRELUDE + on("two", "out.lang", "x.value") },
  ],
  ["swapping two writers", HEAD + ONE + TWO, HEAD + TWO + ONE],
  ["reversing three writers", HEAD + ONE + TWO + THREE, HEAD + THREE + TWO + ONE],
  [
    "swapping the imports of two writers",
    { "app.py": `${HEAD}import a, b\n`, "a.py": PRELUDE + ONE, "b.py": PRELUDE + TWO },
    { "app.py": `${HEAD}import b, a\n`, "a.py": PRELUDE + ONE, "b.py": PRELUDE + TWO },
  ],
  [
    "swapping two callbacks without Outputs",
    `${HEAD}${ONE}${TWO}`.replaceAll('Output("out", "children"), ', "").replaceAll("return value", "pass"),
    `${HEAD}${TWO}${ONE}`.replaceAll('Output("out", "children"), ', "").replaceAll("return value", "pass"),
  ],
  ["reversing the callbacks of a cycle", HEAD + RING.join(""), HEAD + RING.toReversed().join("")],
  [
    "a swap that joins two groups",
    loopOver("ab").replace(HEAD, HEAD + on("one", "out.title", "a.value")),
    loopOver("ab") + on("one", "out.title", "a.value"),
  ],
  [
    "renaming a page",
    pages({ home: HOME + on("show", "out.title", "x.value") }),
    pages({ start: HOME + on("show", "out.title", "x.value") }),
  ],
  [
    "renaming a page without a layout",
    pages({ home: HOME, sales: NO_LAYOUT }),
    pages({ home: HOME, revenue: NO_LAYOUT }),
  ],
  ["renaming one of two pages on a path", pages({ home: HOME, start: HOME }), pages({ home: HOME, begin: HOME })],
  ["changing quotes", unread('"x"'), unread("'x'")],
  ["changing quotes and spaces in an f-string", unread(`f"r{row['a']+1}"`), unread(`f'r{row["a"] + 1}'`)],
  [
    "changing the order of an id's keys",
    reading('{"type": "row", "index": ALL}'),
    reading('{"index": ALL, "type": "row"}'),
  ],
  [
    "adding an Output and its value to a wrong return",
    returning("out.title out.lang", "1, 2, value"),
    returning("out.title out.lang out.dir", "1, 2, 3, 4"),
  ],
])("a baseline holds after %s", async (_, before, after) => {
  const baseline = await record(before);
  const asReleased = baseline.map((entry) => ({ ...entry, faults: undefined }));
  for (const entries of [baseline, asReleased]) {
    const { diagnostics, baselined } = await check(after, entries);
    expect(diagnostics.map(({ message }) => message)).toEqual([]);
    expect(baselined).toBeGreaterThan(0);
  }
});

test.each<[string, string | Files, string | Files, string]>([
  ["a further id in a group", loopOver("ab"), loopOver("abc"), "`c`"],
  ["an id in place of a mended one", loopOver("ab"), loopOver("ac"), "`c`"],
  ["a further repeated id", repeating("abcd"), repeating("abcde"), "2 more"],
  [
    "a further callback on a missing id",
    HEAD + on("one", "out.title", "x.value"),
    HEAD + on("one", "out.title", "x.value") + on("two", "out.lang", "x.value"),
    "`x`",
  ],
  [
    "a further shared Output",
    HEAD + on("one", "out.title out.lang") + on("two", "out.title out.dir"),
    HEAD + on("one", "out.title out.lang") + on("two", "out.title out.lang"),
    "`out.lang`",
  ],
  ["a further writer", HEAD + ONE + TWO, HEAD + THREE + ONE + TWO, "`three`"],
  [
    "the old fault in a further page",
    pages({ home: HOME, sales: NO_LAYOUT }),
    pages({ home: HOME, sales: NO_LAYOUT, costs: NO_LAYOUT }),
    "costs",
  ],
  [
    "a mended fault that another app now has",
    { "a/app.py": loopOver("x"), "b/app.py": HEAD },
    { "a/app.py": HEAD, "b/app.py": loopOver("x") },
    "`x`",
  ],
  [
    "a syntax error in another file",
    { "app.py": `${HEAD}import a, b\n`, "a.py": "x = = 1\n", "b.py": "" },
    { "app.py": `${HEAD}import a, b\n`, "a.py": "", "b.py": "x = = 1\n" },
    "Syntax",
  ],
])("a baseline does not hide %s", async (_, before, after, text) => {
  const { diagnostics } = await check(after, await record(before));
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining(text)]);
});

test("the entry of a group that has grown is not outdated", async () => {
  expect(await check(loopOver("abc"), await record(loopOver("ab")))).toMatchObject({ baselined: 0, outdated: 0 });
});

describe("findings that are joined later", () => {
  const USES = [
    PRELUDE + on("one", "out.title", "x.value"),
    PRELUDE + on("two", "out.lang", "y.value").replace('"y"', '{"row": ALL}'),
  ] as const;
  const FILES = { "app.py": `${HEAD}import a, b\n`, "a.py": USES[0], "b.py": USES[1] };
  const ignoring = (text: string, rule: string) => text.replace("))\n", `))  # relay-lint: ignore[${rule}]\n`);

  /** From here on, one finding at the app stands for those of two rules. */
  function join() {
    const [ids, patterns] = [unknownId.checkApp!, unmatchedPattern.checkApp!];
    vi.spyOn(unmatchedPattern, "checkApp").mockReturnValue([]);
    vi.spyOn(unknownId, "checkApp").mockImplementation((app, project) => {
      const others = [...patterns(app, project)].flatMap(membersOf);
      const members = [
        ...[...ids(app, project)].flatMap(membersOf),
        ...others.map((member) => ({ ...member, formerRule: "unmatched-pattern" })),
      ];
      return [{ span: app.span, message: "Joined", consequence: "", help: "", names: ["joined"], members }];
    });
    onTestFinished(() => void vi.restoreAllMocks());
  }

  test("stay hidden by an earlier baseline, and a new member is pointed out", async () => {
    const baseline = await record(FILES);
    join();
    expect(await check(FILES, baseline)).toMatchObject({ diagnostics: [], baselined: 1, outdated: 0 });
    const { diagnostics } = await check({ ...FILES, "a.py": USES[0] + on("three", "out.dir", "z.value") }, baseline);
    const places = diagnostics.flatMap(({ related }) => related.map(({ span, message }) => [showPlace(span), message]));
    expect(places).toEqual([["a.py:5:39", "this is not in the baseline"]]);
  });

  test("stay hidden where a comment covers one member and the baseline the other", async () => {
    const files = { ...FILES, "b.py": ignoring(USES[1], "unmatched-pattern") };
    const baseline = await record(files);
    join();
    expect((await check(files)).diagnostics).toMatchObject([{ message: "Joined", members: [{ names: ["x"] }] }]);
    expect((await check(files, baseline)).diagnostics).toEqual([]);
  });

  test("are hidden by a comment on each member, or by one at the finding's own place", async () => {
    join();
    const each = { "a.py": ignoring(USES[0], "unknown-id"), "b.py": ignoring(USES[1], "unmatched-pattern") };
    const own = { "app.py": FILES["app.py"].replace("__name__)", "$&  # relay-lint: ignore[unknown-id]") };
    for (const changed of [each, own])
      expect(await check({ ...FILES, ...changed })).toMatchObject({ diagnostics: [], suppressed: 1 });
  });

  test("are reported where the config does not turn their members off", async () => {
    join();
    const places = async (policy: Policy) =>
      (await check(FILES, [], policy)).diagnostics.map(({ span }) => span.file.name);
    expect(await places({ isIgnoredIn: (path) => /\/(app|a)\.py$/.test(path) })).toEqual(["b.py"]);
    expect(await places({ isIgnoredIn: (path) => path.endsWith("/a.py"), ignore: ["unmatched-pattern"] })).toEqual([]);
  });
});
