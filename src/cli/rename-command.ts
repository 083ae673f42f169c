import { type Command } from "commander";
import { counted } from "../base/plural.ts";
import { suggestion } from "../base/usage-error.ts";
import { widened } from "../migrate/index.ts";
import { writeChanges } from "../project/files/write.ts";
import type { ProjectOptions } from "../project/workspace.ts";
import { namesOf, Refusal, rename } from "../rename/index.ts";
import { nounOf } from "../rename/renaming.ts";
import { faultsOf } from "../rules/run.ts";
import { spanKey } from "../text/source.ts";
import { refuseUncommitted } from "./migrate-command.ts";
import { note, reportFailures, writeDiff } from "./output.ts";
import { addProjectFlags, openProject } from "./project-flags.ts";

interface Flags extends ProjectOptions {
  readonly write?: boolean;
  readonly allowDirty?: boolean;
  readonly kind?: string;
}

async function renameIn(old: string, text: string, paths: readonly string[], flags: Flags): Promise<void> {
  const { project: named, analysis: narrow, isExcluded, failures } = await openProject(paths, flags);
  reportFailures(failures);
  const names = namesOf(named.apps).filter(({ kind, key }) => !flags.kind || flags.kind === (key ?? kind));
  const name = names.find((each) => each.text === old);
  if (!name) {
    const advice = suggestion(old, [...new Set(names.map((each) => each.text))], "");
    throw new Refusal(`no app has an id, a type or an action \`${old}\`. ${advice}`.trim());
  }
  if (failures.length > 0) throw new Refusal("nothing is renamed while a part of the project cannot be analysed.");

  const [project, analysis] = await widened(named, narrow);
  const places = new Set(named.apps.map(({ span }) => spanKey(span)));
  const apps = project.apps.filter(({ span }) => places.has(spanKey(span)));
  const { edits, changes } = await rename(project, apps, { name, text }, { analysis, lint: faultsOf, isExcluded });
  if (flags.write && !flags.allowDirty) refuseUncommitted(changes);
  if (flags.write) writeChanges(changes);
  else await writeDiff(changes);
  const extent = `${counted(edits.length, "place")} in ${counted(changes.length, "file")}`;
  note(`${flags.write ? "Renamed" : "Would rename"} ${nounOf(name)} \`${old}\` to \`${text}\`: ${extent}.`);
  const other = names.find((each) => each.text === old && nounOf(each) !== nounOf(name));
  if (other)
    note(`This leaves ${nounOf(other)} \`${old}\` as it is. To rename that, pass --kind ${other.key ?? other.kind}.`);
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
