import { diffLines } from "diff";
import type { Project } from "../../analyze/project.ts";
import { cachedByObject } from "../../base/cached.ts";
import { UsageError } from "../../base/usage-error.ts";
import { withSuppressingFixes } from "../../check/add-suppressions.ts";
import { withLineEnds } from "../../check/fix.ts";
import { findCandidates } from "../../migrate/candidates.ts";
import { migrate } from "../../migrate/index.ts";
import type { Callback } from "../../model/callback.ts";
import { type Diagnostic, unmerged } from "../../model/diagnostic.ts";
import type { Checked } from "../../project/session.ts";
import { relayCandidate } from "../../rules/migration/relay-candidate.ts";
import { faultsOf, runRules } from "../../rules/run.ts";
import type { FileChange, TextEdit } from "../../text/edit.ts";
import { isWithin } from "../../text/paths.ts";
import { sameSpan, type SourceFile, type Span } from "../../text/source.ts";
import { plainEdit, type Questions, type QuickFix } from "../messages.ts";
import { plainFinding } from "./findings.ts";

const movable = cachedByObject((project: Project) => runRules(project, [relayCandidate]).diagnostics);

export function quickFixesAt({ workspace, report }: Checked, file: SourceFile, start: number, end: number): QuickFix[] {
  const { project, policy } = workspace;
  const touches = (span: Span): boolean => span.file === file && span.start <= end && start <= span.end;
  const offer = (diagnostic: Diagnostic, title: string | undefined, isPreferred: boolean): QuickFix[] => {
    const edits = diagnostic.fix?.edits ?? [];
    const mayEdit = (path: string): boolean =>
      isWithin(project.host.root, path) && !policy.isIgnoredIn?.(path, diagnostic.rule);
    if (title === undefined || edits.length === 0 || !edits.every(({ span }) => mayEdit(span.file.path))) return [];
    return [{ title, isPreferred, finding: plainFinding(diagnostic), edits: edits.map(withLineEnds).map(plainEdit) }];
  };
  const found = unmerged(report.diagnostics).filter(({ span }) => touches(span));
  const isHere = ({ span, body }: Callback): boolean => touches(span) || touches(body?.header ?? span);
  const moving = findCandidates(project)
    .map(({ callback }) => callback)
    .filter((callback) => isHere(callback) && movable(project).some(({ span }) => sameSpan(span, callback.span)));
  return [
    ...found.flatMap((each) => offer(each, each.fix?.title, each.fix?.safe === true)),
    ...moving.map(({ name }) => ({ title: `Move \`${name}\` to dash-relay`, moves: name })),
    ...found
      .flatMap((each) => withSuppressingFixes([each], project))
      .flatMap((each) => offer(each, `Suppress \`${each.rule}\` with a comment`, false)),
  ];
}

/** Only the lines that differ, so that the cursor and folds stay where they are. */
function editsOf({ file, text }: FileChange): TextEdit[] {
  const edits: TextEdit[] = [];
  let offset = 0;
  for (const { value, added, removed } of diffLines(file.text, text)) {
    const end = added ? offset : offset + value.length;
    const previous = edits.at(-1)?.span.end === offset && (added || removed) ? edits.pop() : undefined;
    const span = { file, start: previous?.span.start ?? offset, end };
    if (added || removed) edits.push({ span, text: (previous?.text ?? "") + (added ? value : "") });
    offset = end;
  }
  return edits;
}

export async function move({ workspace }: Checked, name: string): Promise<ReturnType<Questions["move"]>> {
  const { project, analysis, isExcluded } = workspace;
  const { changes, outcomes, requirements } = await migrate(project, faultsOf, { analysis, isExcluded, only: [name] });
  const outcome = outcomes.find((each) => each.name === name);
  if (changes.length === 0) throw new UsageError(`\`${name}\` cannot move to dash-relay: ${outcome?.message}.`);
  return { edits: changes.flatMap(editsOf), requirements };
}
