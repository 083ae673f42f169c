import type { Project } from "../analyze/project.ts";
import { type Diagnostic, type Failure, unmerged } from "../model/diagnostic.ts";
import { applyEdits, type FileChange, type TextEdit, withFiles } from "../text/edit.ts";
import { isPythonPath, sameSpan, type SourceFile, type SourceHost } from "../text/source.ts";
import { withSuppressingFixes } from "./add-suppressions.ts";
import type { CheckResult } from "./check.ts";

/** One fix can uncover another, but not without end. */
const MAX_PASSES = 10;

/** The safe fixes, the unsafe ones too, or suppression comments in place of either. */
export type FixMode = "safe" | "unsafe" | "suppress";

export interface FixSteps {
  readonly analyze: (host: SourceHost) => Promise<Project>;
  readonly check: (project: Project) => CheckResult;
  readonly mode: FixMode;
  /** Whether a rule's fix may change the file at that path. */
  readonly mayEdit: (path: string, rule: string) => boolean;
}

export interface FixResult {
  readonly changes: readonly FileChange[];
  /** How many findings were fixed. */
  readonly fixed: number;
  /** The check of the fixed project. */
  readonly remaining: CheckResult;
  readonly failures: readonly Failure[];
}

function isSame(a: TextEdit, b: TextEdit): boolean {
  return sameSpan(a.span, b.span) && a.text === b.text;
}

/** Edits that only touch count too: both may add the same comma. The later one waits for the next pass. */
function collide({ span: a }: TextEdit, { span: b }: TextEdit): boolean {
  return a.file === b.file && a.start <= b.end && b.start <= a.end;
}

export function withLineEnds(edit: TextEdit): TextEdit {
  const lineEnd = /\r\n?|\n/.exec(edit.span.file.text)?.[0] ?? "\n";
  return { ...edit, text: edit.text.replace(/\r\n?|\n/g, lineEnd) };
}

/** The files after those of the fixes that fit together, and how many findings they fix. */
function applyFixes(diagnostics: readonly Diagnostic[]): { files: SourceFile[]; fixed: number } {
  const chosen = new Map<SourceFile, TextEdit[]>();
  const others = ({ span }: TextEdit): TextEdit[] => chosen.get(span.file) ?? [];
  let fixed = 0;
  for (const { fix } of diagnostics) {
    const edits = (fix?.edits ?? [])
      .map(withLineEnds)
      .filter((edit) => !others(edit).some((other) => isSame(edit, other)));
    if (edits.some((edit) => others(edit).some((other) => collide(edit, other)))) continue;
    for (const edit of edits) chosen.set(edit.span.file, [...others(edit), edit]);
    fixed++;
  }
  return { files: Array.from(chosen, ([file, edits]) => applyEdits(file, edits)), fixed };
}

/** Applies fixes in memory, and analyses the result again, until no more apply. */
export async function fixProject(original: Project, steps: FixSteps): Promise<FixResult> {
  const edited = new Map<string, SourceFile>();
  const refused = new Map<string, Failure>();
  let project = original;
  let fixed = 0;
  const parses = (file: SourceFile): boolean => !isPythonPath(file.path) || project.parse(file).problems.length === 0;

  function isWanted({ rule, fix }: Diagnostic): boolean {
    if (!fix?.edits.length || !(fix.safe || steps.mode === "unsafe")) return false;
    return fix.edits.every(({ span }) => steps.mayEdit(span.file.path, rule) && parses(span.file));
  }

  function isSound(diagnostic: Diagnostic): boolean {
    if (applyFixes([diagnostic]).files.every(parses)) return true;
    const message = `the fix for ${diagnostic.rule} would break the file's syntax, so it was left out.`;
    refused.set(diagnostic.span.file.name + message, { file: diagnostic.span.file.name, message });
    return false;
  }

  for (let passes = 0; passes <= MAX_PASSES; passes++) {
    const remaining = steps.check(project);
    const found = unmerged(remaining.diagnostics);
    const wanted = (steps.mode === "suppress" ? withSuppressingFixes(found, project) : found).filter(isWanted);
    let pass = applyFixes(wanted);
    if (!pass.files.every(parses)) pass = applyFixes(wanted.filter(isSound));
    if (!pass.files.every(parses)) break;
    if (pass.files.every(({ path, text }) => project.host.read(path)?.text === text)) {
      const changes = [...edited.values()].flatMap(({ path, text }) => {
        const file = original.host.read(path);
        return file && file.text !== text ? [{ file, text }] : [];
      });
      changes.sort((a, b) => (a.file.name < b.file.name ? -1 : 1));
      return { changes, fixed, remaining, failures: [...refused.values()] };
    }
    fixed += pass.fixed;
    for (const file of pass.files) edited.set(file.path, file);
    project = await steps.analyze(withFiles(original.host, edited.values()));
  }
  const message = "the fixes do not settle on code that parses, so none was applied.";
  return { changes: [], fixed: 0, remaining: steps.check(original), failures: [{ file: undefined, message }] };
}
