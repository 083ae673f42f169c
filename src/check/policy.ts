import { type Diagnostic, membersOf, rulesOf, type Severity } from "../model/diagnostic.ts";
import type { Rule } from "../rules/rule.ts";
import type { Span } from "../text/source.ts";

/** Which findings a project wants to see. */
export interface Policy {
  /** Without it, all rules. */
  readonly select?: readonly string[];
  readonly ignore?: readonly string[];
  readonly levels?: Readonly<Record<string, Severity>>;
  readonly hints?: boolean;
  /** Whether a rule is off in the file at that path. */
  readonly isIgnoredIn?: (path: string, rule: string) => boolean;
  /** Whether the user asked about that file. Any other may also serve apps that were not analysed. */
  readonly isWanted?: (path: string) => boolean;
}

/** Selecting a hint by its name asks for it. */
export function showsHintsOf(rule: Rule, policy: Policy): boolean {
  return policy.hints === true || (rule.level === "hint" && policy.select?.includes(rule.name) === true);
}

export function isEnabled(rule: Rule, policy: Policy): boolean {
  if (policy.ignore?.includes(rule.name) || policy.select?.includes(rule.name) === false) return false;
  return (policy.levels?.[rule.name] ?? rule.level) !== "hint" || showsHintsOf(rule, policy);
}

/** The finding at the level that the policy gives it, without the members that it turns off; `undefined` for all. */
export function underPolicy(diagnostic: Diagnostic, policy: Policy): Diagnostic | undefined {
  const isOff = (rule: string, { file }: Span): boolean =>
    policy.ignore?.includes(rule) === true || policy.isIgnoredIn?.(file.path, rule) === true;
  const members = membersOf(diagnostic).filter(
    (member) => !rulesOf(member, diagnostic).some((rule) => isOff(rule, member.span)),
  );
  if (!members[0]) return undefined;
  return {
    ...diagnostic,
    ...(diagnostic.members && { members }),
    span: isOff(diagnostic.rule, diagnostic.span) ? members[0].span : diagnostic.span,
    severity: policy.levels?.[diagnostic.rule] ?? diagnostic.severity,
  };
}
