import type { Project } from "../analyze/project.ts";
import type { Diagnostic, Failure, Finding } from "../model/diagnostic.ts";
import { compareSpans, spanKey } from "../text/source.ts";
import { restsOnBrokenCode, syntaxErrorIn } from "./broken-code.ts";
import { rules as allRules } from "./index.ts";
import type { Rule } from "./rule.ts";
import { syntaxError } from "./source/syntax-error.ts";

export interface RuleResults {
  /** Sorted by place. */
  readonly diagnostics: readonly Diagnostic[];
  readonly failures: readonly Failure[];
}

export function runRules(project: Project, rules: readonly Rule[] = allRules, onRule?: () => void): RuleResults {
  const diagnostics = new Map<string, Diagnostic>();
  const appsByKey = new Map<string, Set<number>>();
  const failures: Failure[] = [];

  function collect(
    rule: Rule,
    file: string | undefined,
    check: () => Iterable<Finding> | undefined,
    app?: number,
  ): void {
    try {
      for (const finding of check() ?? []) {
        if (rule !== syntaxError && restsOnBrokenCode(finding, project)) continue;
        const key = `${rule.name} ${spanKey(finding.span)} ${finding.message}`;
        const severity = finding.severity ?? rule.level;
        if (app !== undefined) appsByKey.set(key, (appsByKey.get(key) ?? new Set<number>()).add(app));
        const earlier = diagnostics.get(key);
        if (earlier && (earlier.severity === "error" || severity !== "error")) continue;
        diagnostics.set(key, {
          ...finding,
          rule: rule.name,
          severity,
          related: finding.related ?? [],
          apps: appsByKey.get(key),
        });
      }
    } catch (error) {
      failures.push({ file, message: `the rule ${rule.name} failed: ${String(error)}` });
    }
  }

  const broken = new Set(project.apps.filter((app) => syntaxErrorIn(app, project)));
  for (const rule of rules) {
    onRule?.();
    collect(rule, undefined, () => rule.checkProject?.(project));
    for (const [index, app] of project.apps.entries())
      if (rule.toleratesBrokenCode || !broken.has(app))
        collect(rule, app.span.file.name, () => rule.checkApp?.(app, project), index);
  }
  const sorted = [...diagnostics.values()].sort(
    (a, b) => compareSpans(a.span, b.span) || (a.rule < b.rule ? -1 : +(a.rule > b.rule)),
  );
  return { diagnostics: sorted, failures };
}

/** The errors and warnings of every rule, whatever the project's settings. */
export function faultsOf(project: Project): readonly Diagnostic[] {
  const enabled = allRules.filter(({ level }) => level !== "hint");
  return runRules(project, enabled).diagnostics.filter(({ severity }) => severity !== "hint");
}
