import type { Project } from "../analyze/project.ts";
import { cachedByObject } from "../base/cached.ts";
import { type Diagnostic, membersOf, rulesOf } from "../model/diagnostic.ts";
import { lineOf, positionAt } from "../text/position.ts";
import { isPythonPath, type SourceFile, type Span } from "../text/source.ts";
import { readSuppressions, type Suppression } from "./suppression-comments.ts";

/** The suppression comments of a project, and the rules whose findings each one has hidden. */
export class Suppressions {
  private readonly uses = new Map<Suppression, Set<string>>();
  readonly in = cachedByObject((file: SourceFile): readonly Suppression[] =>
    readSuppressions(file, isPythonPath(file.path) ? () => this.project.parse(file) : undefined),
  );

  constructor(private readonly project: Project) {}

  /** The finding without the members that comments hide; `undefined` if they hide it all. */
  restOf(diagnostic: Diagnostic): Diagnostic | undefined {
    const members = membersOf(diagnostic).filter(
      (member) => !rulesOf(member, diagnostic).some((rule) => this.hides(rule, member.span)),
    );
    if (members.length === 0 || this.hides(diagnostic.rule, diagnostic.span)) return undefined;
    return diagnostic.members ? { ...diagnostic, members } : diagnostic;
  }

  private hides(rule: string, span: Span): boolean {
    const covering = this.in(span.file).filter(({ malformed, rules, firstLine, lastLine, trailing }) => {
      // A comment for all rules would otherwise hide the report that it is unused.
      if (malformed || !(rules?.includes(rule) ?? rule !== "unused-suppression")) return false;
      return lineOf(span) <= lastLine && firstLine <= positionAt(span.file, trailing ? span.end : span.start).line;
    });
    for (const suppression of covering) this.uses.set(suppression, this.usesOf(suppression).add(rule));
    return covering.length > 0;
  }

  usesOf(suppression: Suppression): Set<string> {
    return this.uses.get(suppression) ?? new Set();
  }
}
