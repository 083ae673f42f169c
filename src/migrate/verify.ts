import { analyze } from "../analyze/index.ts";
import type { AnalyzeOptions } from "../analyze/options.ts";
import type { Project } from "../analyze/project.ts";
import type { App, Assignment } from "../model/app.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { plainString, stringId } from "../model/id.ts";
import { bridgeStoreId } from "../model/relay.ts";
import { withFiles } from "../text/edit.ts";
import { type SourceFile, textOf } from "../text/source.ts";
import type { Draft } from "./edit/draft.ts";
import { render } from "./edit/render.ts";
import type { Move } from "./move.ts";
import type { Code } from "./source/code.ts";

/** Gives a project's errors and warnings. */
export type Lint = (project: Project) => readonly Diagnostic[];

export interface Verdict {
  readonly files: SourceFile[];
  /** Missing when the edits give no files that parse. */
  readonly edited?: Project;
  /** What is worse than in the original, as a phrase. */
  readonly fault: string | undefined;
}

/** Makes a draft's edits in memory, analyses the result, and tells what is worse than in the original. */
export class Verifier {
  private before: readonly Diagnostic[] | undefined;

  constructor(
    private readonly project: Project,
    private readonly options: AnalyzeOptions,
    private readonly lint: Lint,
  ) {}

  async verify(draft: Draft, code: Code): Promise<Verdict> {
    const files = render(draft, code);
    if (!files) return { files: [], fault: "its edits collide" };
    const unparsed = this.syntaxFault(files);
    if (unparsed) return { files, fault: unparsed };
    const edited = await analyze(withFiles(this.project.host, files), this.options);
    return { files, edited, fault: this.newFinding(edited) };
  }

  /** The first file that no longer parses, as a phrase. */
  private syntaxFault(files: readonly SourceFile[]): string | undefined {
    const { project } = this;
    const problems = (file: SourceFile | undefined): number => (file ? project.parse(file).problems.length : 0);
    const broken = files.find((file) => problems(file) > problems(project.host.read(file.path)));
    return broken && `${broken.name} would not parse`;
  }

  /** The first finding that the original lacks, as a phrase. */
  newFinding(edited: Project): string | undefined {
    const { project } = this;
    if (edited.failures.length > project.failures.length) return "the result could not be analysed";
    // Messages and names change with the callbacks' forms, so findings are counted by rule and file.
    const keyOf = ({ rule, severity, span }: Diagnostic): string => `${rule} ${severity} ${span.file.path}`;
    const known = (this.before ??= this.lint(project)).map(keyOf);
    const added = this.lint(edited).find((finding) => {
      const index = known.indexOf(keyOf(finding));
      return index < 0 || known.splice(index, 1).length === 0;
    });
    return added && `the result would get \`${added.rule}\`: ${added.message.replace(/\.$/, "")}`;
  }
}

function counterpart(project: Project, edited: Project, app: App): App | undefined {
  const alike = ({ entry, name }: App): boolean => entry?.path === app.entry?.path && name === app.name;
  return edited.apps.filter(alike)[project.apps.filter(alike).indexOf(app)];
}

/** What is missing on the way from a moved callback's buttons to its function, as a phrase. */
export function brokenLink(project: Project, edited: Project, move: Move): string | undefined {
  const { callback, bridge, dialect, form, marks } = move;
  const app = counterpart(project, edited, move.app);
  if (!app) return "its app would no longer be found";
  const { installs, handlers, emitters } = app.relay;
  const store = bridgeStoreId(dialect.api, bridge);
  if (installs.length === 0 || (dialect.api === 2 && installs.length > 1))
    return "`install()` would not run exactly once";
  const lastInstall = Math.max(...installs.filter(({ addsScript }) => addsScript === true).map(({ order }) => order));
  const dropsScript = ({ name, order, span }: Assignment): boolean =>
    name === "index_string" && order > lastInstall && !/\.index_string\.replace\(/.test(textOf(span));
  if (lastInstall === -Infinity || app.assignments.some(dropsScript))
    return "dash-relay's script would not be on the page";
  const listens =
    form === "handler"
      ? handlers.some((each) => each.name.startsWith(callback.name) && each.bridge === bridge && !each.dropped)
      : app.callbacks.some(
          ({ name, inputs }) => name === callback.name && inputs.some(({ id }) => plainString(id) === store),
        );
  if (!listens) return "it would not be connected to its bridge";
  const stores = app.componentsById.find(stringId(store)).filter(({ match }) => match === "yes");
  if (!stores.some(({ item }) => item.region.source.kind === "layout")) return "its bridge would not be in the layout";
  const senders = new Set(emitters.filter((each) => each.bridge === bridge).map(({ component }) => component));
  const buttons = marks
    .flatMap(({ id }) => app.componentsById.find(id))
    .filter(({ match, item }) => match === "yes" && /^(layout|page|output)$/.test(item.region.source.kind));
  const silent = buttons.some(({ item }) => !senders.has(item) && !(item.parent && senders.has(item.parent)));
  return silent ? "one of its buttons would send no event" : undefined;
}
