import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { showLine } from "../src/base/position.ts";
import { printable } from "../src/base/printable.ts";
import { openWorkspace } from "../src/cli/workspace.ts";
import { FAULT_KINDS } from "./plant-faults/faults.ts";
import { runTrials } from "./plant-faults/trial.ts";

interface Options {
  readonly seed: string;
  readonly count: number;
  readonly kind?: string;
  readonly only?: RegExp;
  readonly verbose?: true;
}

function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

/** Each subfolder is a project, unless the folder holds Python files itself. */
function projectsIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => !name.startsWith("."));
  if (names.some((name) => name.endsWith(".py"))) return [folder];
  const paths = names.sort().map((name) => join(folder, name));
  return paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
}

function row(name: string, results: readonly boolean[]): string {
  const found = results.filter(Boolean).length;
  const share = results.length > 0 ? `${((100 * found) / results.length).toFixed(1)}%` : "no place to plant it";
  return `${name.padEnd(20)}${String(found).padStart(5)} of ${String(results.length).padEnd(6)}${share}`;
}

async function plantFaults(folder: string, { seed, count, kind, only, verbose }: Options): Promise<void> {
  const kinds = FAULT_KINDS.filter(({ name }) => kind === undefined || name === kind);
  const results = new Map(kinds.map((each) => [each, [] as boolean[]]));
  for (const cwd of projectsIn(folder).filter((path) => only?.test(path) ?? true)) {
    const { project } = await openWorkspace([], { cwd, config: false });
    for await (const trial of runTrials(project, { seed, count, kinds })) {
      results.get(trial.kind)?.push(trial.found);
      const place = printable(join(cwd, showLine(trial.plant.span)));
      if (verbose || !trial.found) console.error(`${trial.found ? "found " : "missed"} ${trial.kind.name}: ${place}`);
    }
  }
  for (const [{ name }, found] of results) console.log(row(name, found));
  console.log(row("all", [...results.values()].flat()));
}

const command = new Command("plant-faults")
  .description("Plants one fault at a time in Dash apps, and counts how many relay-lint reports. No file is changed.")
  .argument("<folder>", "a project, or a folder of projects")
  .option("--seed <text>", "picks the places", "1")
  .option("--count <number>", "plants of each kind in each project", positiveInteger, 3)
  .addOption(new Option("--kind <name>", "only this kind of fault").choices(FAULT_KINDS.map(({ name }) => name)))
  .option("--only <pattern>", "only projects whose path matches this regular expression", (text) => new RegExp(text))
  .option("--verbose", "list the faults that were found too")
  .action(plantFaults);

try {
  await command.parseAsync();
} catch (error) {
  command.error(`error: ${error instanceof Error ? error.message : String(error)}`, { exitCode: 2 });
}
