import { extname } from "node:path";
import { type Command, Option } from "commander";
import { COLLAPSES } from "../queries/graph/collapse.ts";
import { GROUPINGS } from "../queries/graph/groups.ts";
import { UsageError } from "../base/usage-error.ts";
import {
  checkGraphOptions,
  drawGraph,
  GRAPH_FORMATS,
  type GraphFormat,
  type GraphOptions,
} from "../report/graph/index.ts";
import { checkWorkspace } from "../project/check-workspace.ts";
import { note, reportFailures, writeResult } from "./output.ts";
import { addProjectFlags, openProject } from "./project-flags.ts";
import type { ProjectOptions } from "../project/workspace.ts";

type Flags = ProjectOptions & GraphOptions & { readonly outputFile?: string };

const ENDINGS: Readonly<Record<string, GraphFormat>> = {
  ".html": "html",
  ".htm": "html",
  ".svg": "svg",
  ".mmd": "mermaid",
  ".mermaid": "mermaid",
  ".md": "mermaid",
  ".dot": "dot",
  ".gv": "dot",
  ".json": "json",
};

const EXAMPLES = `
Examples:
  relay-lint graph -o graph.html             a page to explore in a browser
  relay-lint graph --page /sales             Mermaid, to paste into a pull request
  relay-lint graph --focus cart --upstream   all that can change one component`;

function formatOf({ format, outputFile = "-" }: Flags): GraphFormat {
  const chosen = format ?? (outputFile === "-" ? "mermaid" : ENDINGS[extname(outputFile).toLowerCase()]);
  if (chosen) return chosen;
  const endings = Object.keys(ENDINGS).join(", ");
  throw new UsageError(`cannot tell the format of ${outputFile}. End it in one of ${endings}, or give --format.`);
}

/** Dict ids hold commas, so these flags are repeated instead. */
function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

async function run(paths: readonly string[], flags: Flags): Promise<void> {
  const { outputFile = "-" } = flags;
  const options = { ...flags, format: formatOf(flags) };
  checkGraphOptions(options);
  const workspace = await openProject(paths, flags);
  const checked = options.format === "json" ? undefined : checkWorkspace(workspace);
  try {
    const { text, notes } = await drawGraph(workspace.project, { ...options, diagnostics: checked?.diagnostics });
    const isMarkdown = options.format === "mermaid" && extname(outputFile).toLowerCase() === ".md";
    if (text !== "") await writeResult(isMarkdown ? `\`\`\`mermaid\n${text}\`\`\`\n` : text, outputFile);
    for (const line of notes) note(line);
    if (outputFile !== "-") note(text === "" ? `${outputFile} was not written.` : `Wrote ${outputFile}.`);
  } finally {
    reportFailures((checked ?? workspace).failures);
  }
}

export function define(command: Command): void {
  addProjectFlags(command)
    .addOption(new Option("--format <FORMAT>", "by default from the ending of -o, else mermaid").choices(GRAPH_FORMATS))
    .option("-o, --output-file <FILE>", "write to this file")
    .addOption(new Option("--group-by <WHAT>", "by default page where there are pages, else file").choices(GROUPINGS))
    .option("--show-library", "also draw the callbacks that Pages, dash-relay or a framework add")
    .optionsGroup("Filters:")
    .option("--app <NAME>", "one app: its entry file, its variable, or FILE:VARIABLE")
    .option("--page <PATH>", "the callbacks of one page (repeatable)", repeated)
    .option("--focus <NAME>", "what is connected to an id, id.property, callback or action (repeatable)", repeated)
    .option("--depth <N>", "go at most N callbacks away from the focus", (text) =>
      /^\d+$/.test(text) ? Number(text) : NaN,
    )
    .option("--upstream", "only what leads to the focus")
    .option("--downstream", "only what follows from the focus")
    .addOption(new Option("--collapse <LEVEL>", "draw only these, and which fires which").choices(COLLAPSES))
    .optionsGroup("Options:")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
