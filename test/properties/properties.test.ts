import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadParser } from "../../src/analyze/python/syntax/parser.ts";
import { lineOf } from "../../src/text/position.ts";
import { type Case, readCases, repositoryRoot } from "../support/cases.ts";
import { checkFiles } from "../support/check-case.ts";
import type { Files } from "../support/files.ts";
import { reformatted, renamable } from "./rewrites.ts";

/** For a longer search: `PROPERTY_RUNS=5000 PROPERTY_SEED=7 npx vitest run test/properties`. */
const search = { numRuns: Number(process.env.PROPERTY_RUNS ?? 100), seed: Number(process.env.PROPERTY_SEED ?? 1) };
const timeout = 60_000 + search.numRuns * 200;

const parser = await loadParser();
const folder = join(repositoryRoot, "test/cases/acceptance");
const cases = readdirSync(folder).flatMap((name) => readCases(join(folder, name)));
const parse = (name: string, text: string) => parser.parse({ path: `/${name}`, name, text });
const modulesOf = ({ files }: Case) =>
  Object.entries(files).flatMap(([name, text]) => (name.endsWith(".py") ? [parse(name, text)] : []));
const anyCase = fc.noBias(fc.constantFrom(...cases));
const validCase = anyCase.filter((each) => modulesOf(each).every(({ problems }) => problems.length === 0));

function mapTexts(files: Files, change: (text: string, name: string) => string) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text, name)]));
}

async function verdicts(files: Files, withLines: boolean) {
  const { diagnostics, failures } = await checkFiles(files);
  expect(failures).toEqual([]);
  return diagnostics
    .map(({ span, severity, rule }) => `${span.file.name}${withLines ? `:${lineOf(span)}` : ""} ${severity} ${rule}`)
    .sort();
}

const SCRAPS = [
  "",
  "(",
  ")",
  "[",
  "}",
  '"',
  "'''",
  "\\",
  "\n",
  "\r",
  "\t",
  "    ",
  ":",
  ",",
  ".",
  "*",
  "**",
  "@",
  "=",
  "f'{",
  "lambda",
  "None",
  "[]",
  "{}",
  "0",
  "\0",
  "\ud83d",
];
const position = fc.noBias(fc.nat(100_000));
const damage = fc.record({
  at: position,
  length: fc.oneof(fc.nat(12), fc.constant(Infinity)),
  scrap: fc.oneof(fc.constantFrom(...SCRAPS), fc.string({ unit: "binary" })),
});

async function expectToSurvive(files: Files) {
  const { diagnostics, failures } = await checkFiles(files);
  expect(failures).toEqual([]);
  const spans = diagnostics.flatMap((diagnostic) => [diagnostic, ...diagnostic.related].map(({ span }) => span));
  expect(spans.filter(({ file, start, end }) => !(0 <= start && start <= end && end <= file.text.length))).toEqual([]);
}

test("cut or garbled sources never make it fail", { timeout }, async () => {
  const property = fc.asyncProperty(anyCase, fc.array(damage, { minLength: 1, maxLength: 4 }), ({ files }, damages) =>
    expectToSurvive(
      mapTexts(files, (whole) =>
        damages.reduce((text, { at, length, scrap }) => {
          const start = at % (text.length + 1);
          return text.slice(0, start) + scrap + text.slice(start + length);
        }, whole),
      ),
    ),
  );
  await fc.assert(property, search);
});

test("nor do names and literals in the wrong places, which still parse", { timeout }, async () => {
  const ATOM =
    /"[^"\n]*"|\b(?!(?:def|class|return|if|else|for|in|import|from|as|not|and|or|lambda|with|try|except)\b)\w+/g;
  const property = fc.asyncProperty(
    anyCase,
    fc.array(fc.tuple(position, position), { minLength: 1, maxLength: 4 }),
    ({ files }, swaps) =>
      expectToSurvive(
        mapTexts(files, (text) => {
          const atoms = [...(text.match(ATOM) ?? []), "None", "[]", "{}", "()", "-1", '""'];
          const replacements = new Map(swaps.map(([at, from]) => [at % atoms.length, atoms[from % atoms.length]!]));
          let index = 0;
          return text.replace(ATOM, (atom) => replacements.get(index++) ?? atom);
        }),
      ),
  );
  await fc.assert(property, search);
});

/** What a statement looks like while it is being typed. */
const BREAKS: readonly ((line: string) => string)[] = [
  (line) => `${line} $`,
  (line) => ` ${line}`,
  (line) => line.replace(/\w+/, "$& oops"),
  (line) => line.replace(/[([{]/, ""),
  (line) => line.replace(/[)\]}](?!.*[)\]}])/, ""),
  (line) => line.replace('"', ""),
  (line) => line.replace(",", ""),
  (line) => line.replace(/:$/, ""),
  (line) => line.replace("=", "= ="),
];

test("breaking one statement adds only a syntax error", { timeout }, async () => {
  const anyBreak = fc.noBias(fc.constantFrom(...BREAKS));
  const property = fc.asyncProperty(validCase, position, position, anyBreak, async (each, which, at, broken) => {
    const modules = modulesOf(each);
    const { name, text } = modules[which % modules.length]!.file;
    const lines = text.split("\n");
    const changed = lines.with(at % lines.length, broken(lines[at % lines.length]!)).join("\n");
    fc.pre(parse(name, changed).problems.length > 0);
    const before = await verdicts(each.files, false);
    const added = (await verdicts({ ...each.files, [name]: changed }, false)).filter(
      (verdict) =>
        !/ hint |syntax-error$/.test(verdict) &&
        !before.includes(verdict) &&
        !before.includes(verdict.replace(" warning ", " error ")),
    );
    expect(added, changed).toEqual([]);
  });
  await fc.assert(property, search);
});

test("renaming variables changes no finding", { timeout }, async () => {
  const property = fc.asyncProperty(validCase, fc.constantFrom("v", "_Größe", "名前"), async (each, stem) => {
    const names = renamable(modulesOf(each), Object.values(each.files));
    fc.pre(names.length > 0);
    const renamed = mapTexts(each.files, (text) =>
      text.replace(/\w+/g, (word) => (names.includes(word) ? `${stem}${names.indexOf(word)}x` : word)),
    );
    expect(await verdicts(renamed, true)).toEqual(await verdicts(each.files, true));
  });
  await fc.assert(property, search);
});

test("reformatting changes no finding", { timeout }, async () => {
  const choices = fc.array(fc.boolean(), { minLength: 1, maxLength: 11 });
  const property = fc.asyncProperty(
    validCase,
    choices,
    fc.constantFrom("\n", "\r\n", "\r"),
    fc.constantFrom("    ", "  ", "\t"),
    async ({ files }, picks, lineEnd, indent) => {
      let next = 0;
      const changed = mapTexts(files, (text, name) => {
        if (!name.endsWith(".py")) return text;
        return reformatted(parse(name, text), () => picks[next++ % picks.length]!)
          .replace(/^( {4})+/gm, (spaces) => indent.repeat(spaces.length / 4))
          .replaceAll("\n", lineEnd);
      });
      expect(await verdicts(changed, false)).toEqual(await verdicts(files, false));
    },
  );
  await fc.assert(property, search);
});
