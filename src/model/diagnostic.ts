import type { TextEdit } from "../text/edit.ts";
import type { Span } from "../text/source.ts";

export type Severity = "error" | "warning" | "hint";

export interface RelatedPlace {
  readonly span: Span;
  readonly message: string;
}

export interface Fix {
  /** An imperative, such as "Call `run`". */
  readonly title: string;
  /** An unsafe fix may change what the app does. */
  readonly safe: boolean;
  readonly edits: readonly TextEdit[];
}

/**
 * A fault as baselines and suppression comments know it. Users have stored its rule, file and `names`, and have put
 * comments at its `span`, so these stay as a release gave them, however the finding is worded or grouped later.
 */
export interface Member {
  readonly span: Span;
  /**
   * The ids, callbacks or actions involved, in any order, and never a line number. A baseline also hides a member that
   * has only some of the names that it recorded, but none that has a further one.
   */
  readonly names: readonly string[];
  /**
   * Other lists of names to look for in a baseline, the closest first, where an edit that adds no fault can change
   * `names`: those that it has with two callbacks swapped, say, or only those that no such edit changes.
   */
  readonly aliases?: readonly (readonly string[])[];
  /**
   * One name for each fault in it, where `names` does not tell them all: each use of a missing id, say. A name may
   * repeat. A member with more of them than a baseline recorded is new; an entry that recorded none accepts any.
   */
  readonly faults?: readonly string[];
  /** The rule under which a release reported it, if that is not the finding's. */
  readonly formerRule?: string;
}

/** What a rule reports. Texts are plain, with names in backticks; each format escapes them. */
export interface Finding extends Member {
  /** What is wrong, in one sentence that can stand alone. */
  readonly message: string;
  /** What will happen at run time. */
  readonly consequence: string;
  /** How to fix it. */
  readonly help: string;
  /** Set where this finding is less certain than the rule's own level. */
  readonly severity?: Severity;
  readonly related?: readonly RelatedPlace[];
  readonly fix?: Fix;
  /** The findings of a rule that have the same cause and level are shown as one, which lists every place. */
  readonly cause?: string;
  /** How it reads when it is shown as one with others of its cause, given the names of them all. */
  readonly joined?: (names: readonly string[]) => Pick<Finding, "message" | "consequence" | "help">;
  /**
   * For one finding that stands for several, where `cause` will not do: it has a place, wording or rule of its own.
   * Each member has the place and names that it has as a finding. So build those findings as before, and join them:
   *
   *     { span: cause, message, ..., names, related: [...], members: findings.flatMap(membersOf) }
   *
   * Baselines then record and match the members alone, so the finding's own place, file and names are free to change.
   * It is hidden when each member is, by a comment, the config or the baseline, or when a comment covers its own place.
   *
   * Members are not shown: list their places in `related` too. A place that the release did not report, or only as a
   * hint, is in no old baseline, and as a member it would bring the finding back. Make it one of a member's `faults`.
   */
  readonly members?: readonly Member[];
}

/** A finding without members is its own. */
export function membersOf(finding: Finding): readonly Member[] {
  return finding.members?.length ? finding.members : [finding];
}

export interface Diagnostic extends Finding {
  readonly rule: string;
  readonly severity: Severity;
  readonly related: readonly RelatedPlace[];
  /** The apps that have it, as indexes into `Project.apps`; missing when it concerns the project. */
  readonly apps?: ReadonlySet<number>;
  /** Where it stands for several findings of one cause: each of them, its own first. */
  readonly parts?: readonly Diagnostic[];
}

/** One finding for each place, as baselines, fixes and graphs need them. */
export function unmerged(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.flatMap((diagnostic) => diagnostic.parts ?? diagnostic);
}

/** The rules by which a comment, the config or a baseline may name the member. */
export function rulesOf({ formerRule }: Member, { rule }: Diagnostic): string[] {
  return formerRule === undefined ? [rule] : [rule, formerRule];
}

/** A part of the run that could not be done. It gives exit 2 and hides nothing else. */
export interface Failure {
  /** As `SourceFile.name`. */
  readonly file: string | undefined;
  readonly message: string;
}
