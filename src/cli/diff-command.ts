import { type Command, Option } from "commander";
import { type CheckedProject, compareProjects } from "../diff/index.ts";
import type { Failure } from "../model/diagnostic.ts";
import { checkWorkspace } from "../project/check-workspace.ts";
import { openEarlier } from "../project/earlier-workspace.ts";
import { readRevision } from "../project/files/revision.ts";
import type { ProjectOptions, Workspace } from "../project/workspace.ts";
import { formatJson } from "../report/changes/json.ts";
import { formatMarkdown } from "../report/changes/markdown.ts";
import { formatText } from "../report/changes/text.ts";
import { coloursFor, note, reportFailures, writeResult } from "./output.ts";
import { addProjectFlags, openProject } from "./project-flags.ts";

const FORMATS = { text: formatText, markdown: formatMarkdown, json: formatJson };

interface DiffFlags extends ProjectOptions {
  readonly format: keyof typeof FORMATS;
  readonly outputFile?: string;
  readonly mergeBase?: boolean;
}

const EXAMPLES = `
Examples:
  relay-lint diff HEAD                                    what is not committed yet
  relay-lint diff main --merge-base --format markdown     this branch, for a pull request`;

/** Without the baseline, so that accepting a finding does not pass for mending it. */
function checked(workspace: Workspace): CheckedProject & { readonly failures: readonly Failure[] } {
  return { ...checkWorkspace({ ...workspace, baseline: undefined }), project: workspace.project };
}

async function run(revision: string, paths: readonly string[], flags: DiffFlags): Promise<void> {
  const { format, outputFile = "-", mergeBase = false } = flags;
  const workspace = await openProject(paths, flags);
  const changes = readRevision(workspace.project.host.root, revision, mergeBase);
  const after = checked(workspace);
  const earlier = await openEarlier(workspace, revision, changes, flags);
  const before = earlier && checked(earlier);
  const colours = coloursFor(outputFile === "-" ? process.stdout : undefined);
  await writeResult(FORMATS[format](compareProjects(before, after), revision, colours), outputFile);
  if (after.project.apps.length + (before?.project.apps.length ?? 0) === 0)
    note("No Dash code found. Nothing was compared.");
  const inRevision = (failure: Failure): Failure => ({ ...failure, message: `in \`${revision}\`: ${failure.message}` });
  reportFailures([...after.failures, ...(before?.failures.map(inRevision) ?? [])]);
}

export function define(command: Command): void {
  addProjectFlags(command.argument("<REF>", "the Git revision to compare the files on disk with"))
    .option("--merge-base", "compare with the commit at which this branch left REF")
    .addOption(
      new Option("--format <FORMAT>", "how to write the changes").choices(Object.keys(FORMATS)).default("text"),
    )
    .option("-o, --output-file <FILE>", "write to this file")
    .option("--hints", "also compare advice")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
