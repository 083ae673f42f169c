import { type Command } from "commander";
import { counted } from "../base/plural.ts";
import { writeChanges } from "../project/files/write.ts";
import type { ProjectOptions } from "../project/workspace.ts";
import { renameByText } from "../rename/by-text.ts";
import { Refusal } from "../rename/refusal.ts";
import { faultsOf } from "../rules/run.ts";
import { refuseUncommitted } from "./migrate-command.ts";
import { note, reportFailures, writeDiff } from "./output.ts";
import { addProjectFlags, openProject } from "./project-flags.ts";

interface Flags extends ProjectOptions {
  readonly write?: boolean;
  readonly allowDirty?: boolean;
  readonly kind?: string;
}

async function renameIn(old: string, text: string, paths: readonly string[], flags: Flags): Promise<void> {
  const workspace = await openProject(paths, flags);
  reportFailures(workspace.failures);
  const options = { ...workspace, lint: faultsOf, kind: flags.kind };
  const { edits, changes, kind, others } = await renameByText(workspace.project, old, text, options);
  if (flags.write && !flags.allowDirty) refuseUncommitted(changes);
  if (flags.write) writeChanges(changes);
  else await writeDiff(changes);
  const extent = `${counted(edits.length, "place")} in ${counted(changes.length, "file")}`;
  note(`${flags.write ? "Renamed" : "Would rename"} the ${kind} \`${old}\` to \`${text}\`: ${extent}.`);
  for (const other of others)
    note(`This leaves the ${other} \`${old}\` as it is. To rename that, pass --kind ${other}.`);
}

async function run(old: string, text: string, paths: readonly string[], flags: Flags): Promise<void> {
  try {
    await renameIn(old, text, paths, flags);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    note(`relay-lint: ${error.message}`);
    process.exitCode ??= 1;
  }
}

export function define(command: Command): void {
  addProjectFlags(command.argument("<OLD>", "an id, a dict id's type, or an action").argument("<NEW>", "its new name"))
    .option("--write", "change the files, in place of printing a diff")
    .option("--allow-dirty", "with --write, also change files that have uncommitted changes")
    .option("--kind <KIND>", "where OLD is several things: id, action, or a dict id's key, such as type")
    .action(run);
}
