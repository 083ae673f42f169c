import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, test } from "vitest";
import { analyze } from "../src/analyze/index.ts";
import { subtractBaseline } from "../src/check/baseline.ts";
import { checkProject } from "../src/check/check.ts";
import { type Diagnostic, membersOf, unmerged } from "../src/model/diagnostic.ts";
import { parseBaseline } from "../src/project/baseline-file.ts";
import { showPlace } from "../src/report/diagnostics/place.ts";
import { memoryHost } from "../src/text/memory-host.ts";
import { checkJson, project } from "./cli/support.ts";
import { readCases, repositoryRoot } from "./support/cases.ts";
import { type Files, readFiles } from "./support/files.ts";

const folder = join(repositoryRoot, "test/released");

function recordedIn(files: Files) {
  return [...files["findings.txt"]!.matchAll(/^((.+):(\d+):\d+) (\S+) (\S+)$/gm)].map(
    ([, place, file, line, rule, level]) => ({ place: place!, file: file!, line: Number(line), rule: rule!, level }),
  );
}

type Recorded = ReturnType<typeof recordedIn>[number];

function touches(diagnostic: Diagnostic, { place }: Recorded) {
  return [diagnostic, ...diagnostic.related, ...membersOf(diagnostic)].some(({ span }) => showPlace(span) === place);
}

/** Those of `shown` that are old findings: at an old place under the old rule, or in the stead of one that has `gone`. */
function cameBack(shown: readonly Diagnostic[], recorded: readonly Recorded[], gone: ReadonlySet<string>) {
  return shown
    .filter(
      (each) =>
        gone.has(each.rule) ||
        recorded.some(
          (old) => touches(each, old) && (old.rule === each.rule || (gone.has(old.rule) && old.level !== "hint")),
        ),
    )
    .map(({ span, rule, message }) => `${showPlace(span)} ${rule}: ${message}`);
}

function withComments(files: Files, recorded: readonly Recorded[]): Files {
  const commented = { ...files };
  for (const { file, line, rule } of recorded) {
    const lines = commented[file]!.split("\n");
    lines[line - 1] += `  ${file.endsWith(".js") ? "//" : "#"} relay-lint: ignore[${rule}]`;
    commented[file] = lines.join("\n");
  }
  return commented;
}

test("a config, comments and a baseline of 0.1.0 hide all that they hid", async () => {
  const { diagnostics, summary, code } = await checkJson(project(readFiles(join(folder, "project"))));
  expect(diagnostics).toEqual([]);
  expect(summary).toMatchObject({ apps: 1, baselined: 2 });
  expect(code).toBe(0);
});

describe.each(readdirSync(join(folder, "baselines")))("no finding of 0.1.0 comes back: %s", (suite) => {
  for (const { title, files } of readCases(join(folder, "baselines", suite))) {
    test(title, async () => {
      const recorded = recordedIn(files);
      const app = await analyze(memoryHost(files));
      const { diagnostics } = checkProject(app, { hints: true });

      function expectHidden(name: string, isShown: (level: string | undefined) => boolean) {
        const baseline = parseBaseline(files[name]!, posix.join(app.host.root, name));
        const found = unmerged(diagnostics).filter(({ severity }) => isShown(severity));
        const { fresh, unmatched } = subtractBaseline(found, baseline, app);
        const old = recorded.filter(({ level }) => isShown(level));
        expect(cameBack(fresh, old, new Set(unmatched.map(({ rule }) => rule))), name).toEqual([]);
      }
      expectHidden("relay-lint-baseline.json", (level) => level !== "hint");
      if (files["with-hints.json"]) expectHidden("with-hints.json", () => true);

      // A fault in inline JavaScript is inside a string, where no comment can stand.
      const commented = recorded.filter(({ rule, file }) => rule !== "clientside-syntax" || file.endsWith(".js"));
      const left = checkProject(await analyze(memoryHost(withComments(files, commented))), { hints: true }).diagnostics;
      expect(cameBack(left, commented, new Set()), "comments").toEqual([]);
    });
  }
});
