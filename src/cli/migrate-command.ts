import { type Command, Option } from "commander";
import { UsageError } from "../base/usage-error.ts";
import { migrate } from "../migrate/index.ts";
import { isUncommitted } from "../project/files/git.ts";
import { writeChanges } from "../project/files/write.ts";
import type { ProjectOptions } from "../project/workspace.ts";
import { jsonText } from "../report/json-text.ts";
import { migrationJson } from "../report/migration/json.ts";
import { formatSummary } from "../report/migration/text.ts";
import { faultsOf } from "../rules/run.ts";
import type { FileChange } from "../text/edit.ts";
import { coloursFor, reportFailures, writeDiff, writeResult } from "./output.ts";
import { addProjectFlags, commaList, openProject } from "./project-flags.ts";

interface Flags extends ProjectOptions {
  readonly write?: boolean;
  readonly allowDirty?: boolean;
  readonly only?: readonly string[];
  readonly unsafe?: boolean;
  readonly upgrade?: boolean;
  readonly addRequirement?: boolean;
  readonly format: "text" | "json";
}

export function refuseUncommitted(changes: readonly FileChange[]): void {
  const names = changes.filter(({ file }) => isUncommitted(file)).map(({ file }) => file.name);
  if (names.length > 0)
    throw new UsageError(
      `nothing was written: there are uncommitted changes in ${names.join(", ")} (an ignored file counts). Commit them, or pass --allow-dirty.`,
    );
}

async function run(paths: readonly string[], flags: Flags): Promise<void> {
  const { write = false, only, unsafe, upgrade = false, addRequirement } = flags;
  const { project, analysis, isExcluded, failures } = await openProject(paths, flags);
  const migration = await migrate(project, faultsOf, { analysis, only, unsafe, upgrade, addRequirement, isExcluded });
  const { changes } = migration;
  if (write && !flags.allowDirty) refuseUncommitted(changes);
  if (write) writeChanges(changes);

  if (flags.format === "json") await writeResult(jsonText(migrationJson(migration)));
  else if (project.apps.length === 0) await writeResult("No Dash code was found, so there is nothing to migrate.\n");
  else if (upgrade && migration.outcomes.length === 0)
    await writeResult("No app uses dash-relay 1.x, so there is nothing to upgrade.\n");
  else {
    const showsDiff = !write && changes.length > 0;
    if (showsDiff) await writeDiff(changes);
    await writeResult((showsDiff ? "\n" : "") + formatSummary(migration, write, coloursFor(process.stdout)));
  }
  reportFailures(failures);
}

export function define(command: Command): void {
  addProjectFlags(command)
    .option("--write", "change the files, in place of printing a diff")
    .option("--allow-dirty", "with --write, also change files that have uncommitted changes")
    .option("--add-requirement", "also add dash-relay to the file that names Dash")
    .option("--only <NAMES>", "move only these callbacks", commaList)
    .option("--unsafe", "also move callbacks that act on phantom fires today; those fires will end")
    .addOption(new Option("--upgrade", "rewrite dash-relay 1.x code as 2.x").conflicts(["only", "unsafe"]))
    .addOption(new Option("--format <FORMAT>", "how to report").choices(["text", "json"]).default("text"))
    .action(run);
}
