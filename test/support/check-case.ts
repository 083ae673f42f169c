import { analyze } from "../../src/analyze/index.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { memoryHost } from "../../src/text/memory-host.ts";
import { lineOf, positionAt } from "../../src/text/position.ts";
import { checkProject } from "../../src/check/check.ts";
import type { RuleResults } from "../../src/rules/run.ts";
import type { Case, Expectation } from "./cases.ts";
import type { Files } from "./files.ts";

/** Runs the analysis and every rule on files held in memory. */
export async function checkFiles(files: Files): Promise<RuleResults> {
  const project = await analyze(memoryHost(files));
  const { diagnostics, failures } = checkProject(project, { hints: true });
  return { diagnostics, failures: [...project.failures, ...failures] };
}

/** How the findings differ from the marks. A hint counts only if a mark or `hintRules` names its rule. */
export async function differences({ files, expected }: Case, hintRules: readonly string[] = []): Promise<string[]> {
  const { diagnostics, failures } = await checkFiles(files);
  const named = new Set([...hintRules, ...expected.map(({ rule }) => rule)]);
  const unmatched = new Set(diagnostics.filter(({ rule, severity }) => severity !== "hint" || named.has(rule)));
  const found = failures.map(({ file, message }) => `failure in ${file ?? "the project"}: ${message}`);
  for (const mark of expected) {
    const match = [...unmatched].find((diagnostic) => meets(diagnostic, mark));
    if (match) unmatched.delete(match);
    else found.push(`missing ${mark.rule}${mark.severity ? `:${mark.severity}` : ""} at ${mark.file}:${mark.line}`);
  }
  for (const { rule, severity, span, message } of unmatched) {
    found.push(`unexpected ${rule}:${severity} at ${span.file.name}:${lineOf(span)}: ${message}`);
  }
  return found;
}

function meets(diagnostic: Diagnostic, mark: Expectation): boolean {
  if (diagnostic.rule !== mark.rule || (mark.severity && mark.severity !== diagnostic.severity)) return false;
  return [diagnostic, ...diagnostic.related].some(
    ({ span }) =>
      span.file.name === mark.file && lineOf(span) <= mark.line && mark.line <= positionAt(span.file, span.end).line,
  );
}
