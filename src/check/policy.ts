import type { Severity } from "../model/diagnostic.ts";
import type { Rule } from "../rules/rule.ts";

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
