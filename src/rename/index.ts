import { analyze } from "../analyze/index.ts";
import type { AnalyzeOptions } from "../analyze/options.ts";
import type { Project } from "../analyze/project.ts";
import { groupsByKey } from "../base/grouping.ts";
import { type Lint, Verifier } from "../migrate/verify.ts";
import type { App } from "../model/app.ts";
import { type Namespace, namespacesOf } from "../queries/references/namespaces.ts";
import { type Doubt, type Name } from "../queries/references/reference.ts";
import { spanOfName, SpellingFinder } from "../queries/references/spellings.ts";
import { wiringOf } from "../queries/references/wiring.ts";
import { applyEdits, type FileChange, type TextEdit, withFiles } from "../text/edit.ts";
import { isWithin } from "../text/paths.ts";
import { showLine } from "../text/position.ts";
import { compareSpans, type Span, spanKey } from "../text/source.ts";
import { DoubtFinder } from "./doubts.ts";
import { Refusal } from "./refusal.ts";
import { hasName, kindOf, type Renaming } from "./renaming.ts";
import { firstDifference } from "./verify.ts";

export interface RenameOptions {
  /** The options that the project was analysed with. */
  readonly analysis: AnalyzeOptions;
  readonly lint: Lint;
  readonly isExcluded: (path: string) => boolean;
}

export interface Renamed {
  readonly edits: readonly TextEdit[];
  readonly changes: readonly FileChange[];
}

function refusal({ name }: Renaming, reason: string, span?: Span): Refusal {
  return new Refusal(
    `cannot rename the ${kindOf(name)} \`${name.text}\`: ${span ? `at ${showLine(span)}, ` : ""}${reason}.`,
  );
}

/** What needs no escape in a string of Python, JavaScript or JSON. Dash itself rejects `.` and `{` in an id. */
const PLAIN_ID = /^[\p{L}\p{N}_:/-]+(?: [\p{L}\p{N}_:/-]+)*$/u;
const CSS_NAME = /^-?[\p{L}_][\p{L}\p{N}_-]*$/u;

/** A string that goes further than this is taken to go anywhere. */
const FLOW_LIMIT = 20_000;

function uses({ apps }: Namespace, name: Name): boolean {
  return apps.some((app) => wiringOf(app).some((reference) => hasName(reference, name)));
}

/** The places to change in one namespace. */
function planIn(
  project: Project,
  namespace: Namespace,
  renaming: Renaming,
): { spans: Span[]; doubts: Iterable<Doubt> } {
  const { name, text } = renaming;
  const finder = new SpellingFinder(project.index, namespace, FLOW_LIMIT);
  const next = { ...name, text };
  const { related, mentions } = finder.of(next);
  const taken = finder.references.find((reference) => hasName(reference, next)) ?? related[0] ?? mentions[0];
  if (taken) throw refusal(renaming, `\`${text}\` is already taken`, "literal" in taken ? taken.literal : taken.span);
  const spellings = finder.of(name);
  const selector = spellings.mentions.find(({ role }) => role === "selector");
  if (selector && !CSS_NAME.test(text)) throw refusal(renaming, `\`#${text}\` would be no CSS selector`, selector.span);
  const spans = [
    ...spellings.related.map((each) => spanOfName(each, name)),
    ...spellings.mentions.map(({ span }) => span),
  ];
  return { spans, doubts: new DoubtFinder(finder, spellings, renaming).all() };
}

/**
 * Works out the edits that give a name another text in some apps, and in those that share its strings. It analyses the
 * result, writes nothing, and throws a `Refusal` unless the wiring is seen to stay the same.
 */
export async function rename(
  project: Project,
  apps: readonly App[],
  renaming: Renaming,
  options: RenameOptions,
): Promise<Renamed> {
  const { name, text } = renaming;
  if (text === name.text) return { edits: [], changes: [] };
  if (!PLAIN_ID.test(name.kind === "id" ? text : text.replaceAll(".", "_")))
    throw refusal(
      renaming,
      `the new name may hold only letters, digits, single spaces and \`_-:/${name.kind === "id" ? "" : "."}\``,
    );

  const users = namespacesOf(project).filter((namespace) => uses(namespace, name));
  const chosen = new Set(users.filter((namespace) => namespace.apps.some((app) => apps.includes(app))));
  const spans = new Map<string, Span>();
  const doubts: Iterable<Doubt>[] = [];
  for (const namespace of chosen) {
    const plan = planIn(project, namespace, renaming);
    doubts.push(plan.doubts);
    for (const span of plan.spans) spans.set(spanKey(span), span);
    const files = new Set(plan.spans.map(({ file }) => file));
    for (const other of users) if ([...other.files, ...other.assets].some((file) => files.has(file))) chosen.add(other);
  }
  for (const list of doubts) for (const { reason, span } of list) throw refusal(renaming, reason, span);

  const edits = [...spans.values()].sort(compareSpans).map((span) => ({ span, text }));
  const foreign = edits.find(
    ({ span: { file } }) => !isWithin(project.host.root, file.path) || options.isExcluded(file.path),
  );
  if (foreign) throw refusal(renaming, "the file is excluded, or outside the project", foreign.span);
  const byFile = [...groupsByKey(edits, ({ span }) => span.file)];
  const files = byFile.map(([file, own]) => applyEdits(file, own));
  const edited = await analyze(withFiles(project.host, files), options.analysis);
  const difference = firstDifference(project, edited, new Set([...chosen].flatMap((each) => each.apps)), renaming);
  if (difference) throw refusal(renaming, difference.reason, difference.span);
  const finding = new Verifier(project, options.analysis, options.lint).newFinding(edited);
  if (finding) throw refusal(renaming, finding);
  return { edits, changes: byFile.map(([file], position) => ({ file, text: files[position]?.text ?? file.text })) };
}
