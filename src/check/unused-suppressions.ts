import type { Project } from "../analyze/project.ts";
import { suggestion } from "../base/usage-error.ts";
import type { Diagnostic, Finding, Fix } from "../model/diagnostic.ts";
import { rules } from "../rules/index.ts";
import { runRules } from "../rules/run.ts";
import { unusedSuppression } from "../rules/source/unused-suppression.ts";
import { lineOf, lineStarts } from "../text/position.ts";
import { type Span, textOf } from "../text/source.ts";
import { isEnabled, type Policy } from "./policy.ts";
import type { Suppressions } from "./suppress.ts";
import { type Suppression, withRules } from "./suppression-comments.ts";

/** The comment with its reason, and with its whole line when nothing else is on it. */
function commentExtent({ file, start, end }: Span): Span {
  const line = lineOf({ file, start, end });
  const [lineStart = 0, nextLine = file.text.length] = lineStarts(file).slice(line - 1, line + 1);
  const before = file.text.slice(lineStart, start);
  const after = file.text.slice(end, nextLine).replace(/[\r\n]+$/, "");
  // Another tool's comment, such as `# noqa`, stays.
  const another = after.search(/#(?!\d)/);
  if (another >= 0) return { file, start, end: end + another };
  if (before.trim() === "") return { file, start: lineStart, end: nextLine };
  return { file, start: lineStart + before.trimEnd().length, end: end + after.length };
}

function removal(suppression: Suppression, unused: readonly string[]): Fix {
  const { span, rules: names = [] } = suppression;
  const kept = names.filter((name) => !unused.includes(name));
  if (kept.length === 0)
    return { title: "Remove the comment", safe: true, edits: [{ span: commentExtent(span), text: "" }] };
  return { title: "Remove the name", safe: true, edits: [withRules(suppression, kept)] };
}

function* faultsOf(suppression: Suppression, used: ReadonlySet<string>, ran: ReadonlySet<string>): Iterable<Finding> {
  const { span, rules: names } = suppression;
  if (suppression.malformed) {
    yield {
      span,
      message: "This comment is not a suppression that relay-lint can read",
      consequence: "It hides nothing.",
      help: "Write `relay-lint: ignore[rule]` or `relay-lint: ignore-file[rule]`.",
      names: [textOf(span)],
    };
    return;
  }
  const known = rules.map(({ name }) => name);
  for (const name of names?.filter((each) => !known.includes(each)) ?? []) {
    const help = suggestion(name, known, "`relay-lint explain` lists the rules.");
    yield {
      span,
      message: `There is no rule \`${name}\` to suppress`,
      consequence: "The name hides nothing.",
      help,
      names: [name],
    };
  }
  const unused = names?.filter((name) => ran.has(name) && !used.has(name) && name !== unusedSuppression.name) ?? [];
  const allRan = rules.every(({ name, level }) => level === "hint" || ran.has(name));
  if (names ? unused.length === 0 : used.size > 0 || !allRan) return;
  yield {
    span,
    message: `This comment hides no ${names ? `${unused.map((name) => `\`${name}\``).join(" or ")} ` : ""}finding`,
    consequence: "It would hide a new fault in this place.",
    help: "Remove it, or move it to the line that the finding points at.",
    names: unused,
    fix: removal(suppression, unused),
  };
}

/** `used` are the rules whose findings it hid. It is judged only for those that `ran` to their end. */
function unusedParts(suppression: Suppression, used: ReadonlySet<string>, ran: ReadonlySet<string>): Diagnostic[] {
  const { name: rule, level: severity } = unusedSuppression;
  return Array.from(faultsOf(suppression, used, ran), (finding) => ({ ...finding, rule, severity, related: [] }));
}

/** The findings of `unused-suppression`, once `suppressions` has been asked about those of all other rules. */
export function unusedSuppressions(
  project: Project,
  suppressions: Suppressions,
  ran: ReadonlySet<string>,
  policy: Policy,
): Diagnostic[] {
  // Where part of an app is out of sight, rules stay quiet, and a comment may be needed once it is back.
  const broken = new Set(project.syntaxErrors.map(({ span }) => span.file));
  const whole = project.apps.filter(({ entry, files }) => entry && !files.some((file) => broken.has(file)));
  const sure = new Set(whole.flatMap(({ files }) => files));
  const comments = [...new Set(project.apps.flatMap(({ files }) => files))]
    .filter((file) => policy.isWanted?.(file.path) !== false)
    .flatMap((file) => suppressions.in(file));
  // A comment without a list may be there for a hint, which this run has not looked for.
  if (comments.some((comment) => !comment.rules && suppressions.usesOf(comment).size === 0)) {
    const hints = rules.filter((rule) => !ran.has(rule.name) && isEnabled(rule, { ...policy, hints: true }));
    for (const hint of runRules(project, hints).diagnostics) suppressions.restOf(hint);
  }
  return comments
    .flatMap((comment) =>
      unusedParts(comment, suppressions.usesOf(comment), sure.has(comment.span.file) ? ran : new Set()),
    )
    .filter((diagnostic) => suppressions.restOf(diagnostic));
}
