import { UsageError } from "../../base/usage-error.ts";
import { widened } from "../../migrate/index.ts";
import type { Checked } from "../../project/session.ts";
import { namespacesOf } from "../../queries/references/namespaces.ts";
import type { Name } from "../../queries/references/reference.ts";
import { rename } from "../../rename/index.ts";
import { faultsOf } from "../../rules/run.ts";
import type { TextEdit } from "../../text/edit.ts";
import { lineOf } from "../../text/position.ts";
import { type SourceFile, spanContains } from "../../text/source.ts";
import { plainEdit, type Question, type Questions } from "../messages.ts";
import { hintsIn } from "./hints.ts";
import { registrationsOf } from "./outline.ts";
import { move, quickFixesAt } from "./quick-fixes.ts";
import { tokensIn } from "./tokens.ts";
import { valuesAt } from "./values.ts";

/** How many callbacks away from the one under the cursor the graph goes. */
const GRAPH_DEPTH = 2;

type Answerers = {
  readonly [Asked in keyof Questions]: (
    checked: Checked,
    file: SourceFile,
    ...args: Parameters<Questions[Asked]>
  ) => ReturnType<Questions[Asked]> | Promise<ReturnType<Questions[Asked]>>;
};

async function renameFrom({ workspace }: Checked, file: SourceFile, name: Name, text: string): Promise<TextEdit[]> {
  const [project, analysis] = await widened(workspace.project, workspace.analysis);
  const around = namespacesOf(project).filter(({ files, assets }) => files.includes(file) || assets.includes(file));
  const options = { ...workspace, analysis, lint: faultsOf };
  const { edits } = await rename(
    project,
    around.flatMap(({ apps }) => apps),
    { name, text },
    options,
  );
  return edits.map(plainEdit);
}

/** Outside a callback, it is the whole graph. */
async function graphAround(
  { workspace: { project }, report }: Checked,
  file: SourceFile,
  offset: number,
): Promise<string> {
  const cursor = { file, start: offset, end: offset };
  const owner = registrationsOf(project)
    .flat()
    .find(({ span, body }) => [span, body?.span ?? span].some((each) => spanContains(each, cursor)));
  const focus = owner && { focus: [`${owner.span.file.name}:${lineOf(owner.span)}`], depth: GRAPH_DEPTH };
  const { drawGraph } = await import("../../report/graph/index.ts");
  const { text, notes } = await drawGraph(project, { format: "html", diagnostics: report.diagnostics, ...focus });
  if (text === "") throw new UsageError(notes.join(" "));
  return text;
}

const ANSWERERS: Answerers = {
  quickFixes: quickFixesAt,
  move: (checked, _, callback) => move(checked, callback),
  rename: renameFrom,
  hints: ({ workspace }, file) => hintsIn(workspace.project, file),
  tokens: ({ workspace }, file) => tokensIn(workspace.project, file),
  values: ({ workspace }, file, offset) => valuesAt(workspace.project, { file, start: offset, end: offset }),
  graph: graphAround,
};

/** `undefined` for a file that cannot be read. */
export function answer(checked: Checked, { name, path, args }: Question): unknown {
  const file = checked.workspace.project.host.read(path);
  return file && (ANSWERERS[name] as (...all: unknown[]) => unknown)(checked, file, ...args);
}
