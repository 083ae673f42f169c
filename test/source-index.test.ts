import { expect, test } from "vitest";
import { analyze } from "../src/analyze/index.ts";
import { meaningOf } from "../src/analyze/python/index/meaning.ts";
import { lyingIn, textsOf } from "../src/analyze/python/index/module-index.ts";
import { codeOf } from "../src/migrate/source/code.ts";
import { memoryHost } from "../src/text/memory-host.ts";
import { textOf } from "../src/text/source.ts";
import type { Files } from "./support/files.ts";

async function indexed(files: Files) {
  const project = await analyze(memoryHost(files));
  return { project, main: project.index.of(project.host.read("/project/main.py")!) };
}

/** What the arguments of each `probe(...)` in `main.py` stand for. */
async function meanings(files: Files, asMigrateSees = false) {
  const { project, main } = await indexed(files);
  const index = asMigrateSees ? codeOf(project, project.apps) : project.index;
  const probed = main.calls.filter(({ callee }) => textOf(callee) === "probe").flatMap(({ args }) => args);
  return probed.map((node) => {
    const meaning = meaningOf(index, node);
    if (meaning?.kind === "external") return meaning.name;
    if (meaning?.kind === "module") return meaning.location.file ?? meaning.location.folder;
    return meaning && `${meaning.kind} in ${meaning.node.file.name}`;
  });
}

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

test("comments and docstrings hold no imports, calls or strings", async () => {
  const text = '"""\nimport a\nf("x")\n"""\n# g("y")\ndef h():\n    "doc"\n    import b\n    k(m("z"))\nn()\n';
  const { main } = await indexed({ "main.py": text });
  expect(main.imports.map(textOf)).toEqual(["import b"]);
  expect(main.strings.flatMap(textsOf)).toEqual(["z"]);
  expect(lyingIn(main.calls, main.module.body[1]!).map(textOf)).toEqual(['k(m("z"))', 'm("z")']);
});

test.each([
  ["a parameter", "def f(ctx, other=probe(ctx)):\n    probe(ctx)"],
  ["a lambda's parameter", "lambda ctx=probe(ctx): probe(ctx)"],
  ["a class's variable", "class A(probe(ctx)):\n    ctx = f()\n    ctx += 1\n    probe(ctx)"],
  ["a comprehension's variable", "[1 for ctx in probe(ctx) if probe(ctx)]"],
  ["a caught exception", "probe(ctx)\ndef f():\n    try: pass\n    except E as ctx: probe(ctx)"],
  ["a captured pattern", "probe(ctx)\ndef f(x):\n    match x:\n        case [ctx]: probe(ctx)"],
])("%s hides an import in its own scope alone", async (_, code) => {
  expect(await meanings({ "main.py": `from dash import ctx\n${code}\n` })).toEqual(["dash.ctx", undefined]);
});

test("a method does not see the names of its class", async () => {
  const text = "from dash import ctx\nclass A:\n    ctx = 1\n    def f(self): probe(ctx, self.f, self.ctx)\n";
  expect(await meanings({ "main.py": text })).toEqual(["dash.ctx", "definition in main.py", undefined]);
});

test("names are followed through packages, star imports and folders without __init__.py", async () => {
  const files = {
    "main.py": "import loose.part\nfrom kit import *\nfrom kit import sub\nprobe(make, sub, ctx, loose.part.ID, len)\n",
    "kit/__init__.py": "from . import sub\nfrom .make import make\nfrom dash import *\nfrom main import *\n",
    "kit/make.py": "def make(): pass\n",
    "kit/sub.py": "",
    "loose/part.py": "ID = 'a'\n",
  };
  expect(await meanings(files)).toEqual([
    "definition in kit/make.py",
    "/project/kit/sub.py",
    "dash.ctx",
    "value in loose/part.py",
    "builtins.len",
  ]);
});

test("migrate finds a module where the app's own sys.path does", async () => {
  const files = {
    "main.py": "import sys, dash\nsys.path.append('lib')\nfrom tools import f\napp = dash.Dash()\nprobe(f)\n",
    "lib/tools.py": "def f(): pass\n",
  };
  expect(await meanings(files, true)).toEqual(["definition in lib/tools.py"]);
});

test("aliases may be many, long or circular", async () => {
  const selfish = `def f(df):\n${lines(60, () => "    df = df")}    probe(df)\n`;
  const forking = `import dash as b0\n${lines(60, (i) => `b${i + 1} = b${i}\nb${i + 1} = b${i}`)}probe(b60)\n`;
  const long = `import dash as a0\n${lines(10_000, (i) => `a${i + 1} = a${i}`)}probe(a10000)\n`;
  const circular = "x = y\ny = x\nprobe(x, y)\n";
  expect(await meanings({ "main.py": selfish + forking + long + circular })).toEqual([
    undefined,
    "dash",
    "dash",
    undefined,
    undefined,
  ]);
});
