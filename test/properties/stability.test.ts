import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze } from "../../src/analyze/index.ts";
import { loadParser } from "../../src/analyze/python/syntax/parser.ts";
import { LIMITS } from "../../src/base/limits.ts";
import { checkProject } from "../../src/check/check.ts";
import { memoryHost } from "../../src/text/memory-host.ts";
import { textOf } from "../../src/text/source.ts";
import { readCases, repositoryRoot } from "../support/cases.ts";
import { checkFiles } from "../support/check-case.ts";
import type { Files } from "../support/files.ts";

const search = { numRuns: Number(process.env.PROPERTY_RUNS ?? 30), seed: Number(process.env.PROPERTY_SEED ?? 1) };
const timeout = 60_000 + search.numRuns * 200;

const parser = await loadParser();
const parse = (text: string) => parser.parse({ path: "/app.py", name: "app.py", text });
const folder = join(repositoryRoot, "test/cases");
const cases = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md") && !/README|suppression/.test(name))
  .sort()
  .flatMap((name) => readCases(join(folder, name)))
  .filter(({ files }) =>
    Object.entries(files).every(([name, text]) => !name.endsWith(".py") || parse(text).problems.length === 0),
  );
const anyCase = fc.noBias(fc.constantFrom(...cases));

async function verdicts(files: Files) {
  const { diagnostics, failures } = await checkFiles(files);
  expect(failures).toEqual([]);
  return diagnostics.map(({ span, severity, rule }) => `${span.file.name} ${severity} ${rule}`).sort();
}

/** The source of each callback, in the longest run of callbacks that stand together at the top level. */
function callbacksIn(text: string) {
  const runs: { start: number; end: number }[][] = [[]];
  for (const node of parse(text).body) {
    const [decorator, other] = node.kind === "function" ? node.decorators : [];
    const isCallback = decorator && !other && /^(app\.)?callback\(/.test(textOf(decorator));
    if (isCallback) runs.at(-1)!.push({ start: text.lastIndexOf("@", decorator.start), end: node.end });
    else runs.push([]);
  }
  return runs.sort((a, b) => b.length - a.length)[0]!;
}

test(
  "permuting callbacks changes no finding",
  async () => {
    const withOrder = fc
      .constantFrom(...cases.filter(({ files }) => callbacksIn(files["app.py"] ?? "").length > 1))
      .chain(({ files }) => {
        const spans = callbacksIn(files["app.py"]!);
        return fc.tuple(
          fc.constant(files),
          fc.constant(spans),
          fc.shuffledSubarray(spans, { minLength: spans.length }),
        );
      });
    const property = fc.asyncProperty(fc.noBias(withOrder), async ([files, spans, order]) => {
      const text = files["app.py"]!;
      const permuted =
        text.slice(0, spans[0]!.start) +
        order.map(({ start, end }) => text.slice(start, end)).join("\n\n") +
        text.slice(spans.at(-1)!.end);
      expect(await verdicts({ ...files, "app.py": permuted })).toEqual(await verdicts(files));
    });
    await fc.assert(property, search);
  },
  timeout,
);

const CODE = [
  "app = Dash(__name__)",
  "app.layout = html.Div(id='out')",
  "app.run(debug=True)",
  "@callback(Output('out', 'children'), Input('go', 'n_clicks'))",
  "dash.register_page(__name__)",
  "import dash_relay as relay; relay.install(app)",
  "if dash.__version__ >= '3' and hasattr(app, 'run'):",
  "global rows; rows.append(html.P(id='missing'))",
  'if __name__ == "__main__":',
];

test(
  "comments that look like code change no finding",
  async () => {
    const property = fc.asyncProperty(anyCase, fc.infiniteStream(fc.constantFrom(...CODE)), async ({ files }, code) => {
      const commented = Object.entries(files).map(([name, text]) => {
        // A comment inside a string would be part of it, and one may not split a suppression from its line.
        const isOpen = !name.endsWith(".py") || /"""|'''|\\\n|relay-lint:|^#!|coding/.test(text);
        return [
          name,
          isOpen ? text : text.replace(/\n( *)(?=\S)/g, (_, indent) => `\n${indent}# ${code.next().value}\n${indent}`),
        ] as const;
      });
      expect(await verdicts(Object.fromEntries(commented))).toEqual(await verdicts(files));
    });
    await fc.assert(property, search);
  },
  timeout,
);

test(
  "an unrelated app changes no finding",
  async () => {
    const apps = cases.filter(
      ({ files }) => Object.keys(files).join() === "app.py" && /^app = Dash\(/m.test(files["app.py"]!),
    );
    const anyApp = fc.noBias(fc.constantFrom(...apps));
    const property = fc.asyncProperty(anyApp, anyApp, fc.constantFrom("a", "z"), async (own, other, folder) => {
      const alone = { "main/app.py": own.files["app.py"]! };
      const beside = await verdicts({ ...alone, [`${folder}/app.py`]: other.files["app.py"]! });
      const wanted = await verdicts(alone);
      // A cause that both apps have is shown once, at either.
      const shared = new Set((await verdicts(other.files)).map((verdict) => verdict.split(" ")[2]));
      const isOwn = (verdict: string) => verdict.startsWith("main/") && !shared.has(verdict.split(" ")[2]);
      expect(beside.filter(isOwn)).toEqual(wanted.filter(isOwn));
    });
    await fc.assert(property, search);
  },
  timeout,
);

test(
  "analysing twice, and checking one analysis twice, give the same findings",
  async () => {
    const property = fc.asyncProperty(anyCase, async ({ files }) => {
      const host = memoryHost(files);
      const [first, second] = [await analyze(host), await analyze(host)];
      const [once, ...again] = [first, second, first].map((project) =>
        checkProject(project, { hints: true }).diagnostics.map(({ rule, severity, span, message }) => [
          rule,
          severity,
          span.start,
          message,
        ]),
      );
      expect(again).toEqual([once, once]);
    });
    await fc.assert(property, search);
  },
  timeout,
);

test(
  "halving or doubling any limit adds no error",
  async () => {
    const names = Object.keys(LIMITS) as (keyof typeof LIMITS)[];
    const errors = async (files: Files) => (await verdicts(files)).filter((verdict) => verdict.includes(" error "));
    const changes = fc.noBias(
      fc.dictionary(fc.constantFrom(...names), fc.constantFrom(0.5, 2), {
        minKeys: 1,
        maxKeys: names.length,
        size: "max",
      }),
    );
    const property = fc.asyncProperty(anyCase, changes, async ({ files }, factors) => {
      const usual = await errors(files);
      const limits = { ...LIMITS };
      for (const name of names) LIMITS[name] = Math.ceil(LIMITS[name] * (factors[name] ?? 1));
      try {
        expect(usual).toEqual(expect.arrayContaining(await errors(files)));
      } finally {
        Object.assign(LIMITS, limits);
      }
    });
    await fc.assert(property, search);
  },
  timeout,
);
