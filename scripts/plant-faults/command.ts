import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { showLine } from "../../src/text/position.ts";
import { printable } from "../../src/text/printable.ts";
import { openWorkspace } from "../../src/project/workspace.ts";
import { FAULT_KINDS } from "./faults.ts";
import { runTrials, type Trial } from "./trial.ts";

interface Options {
  readonly seed: string;
  readonly count: number;
  readonly kind?: string;
  readonly only?: RegExp;
  readonly largestApp?: true;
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

function row(name: string, outcomes: readonly Trial["outcome"][]): string {
  const [found = 0, hinted = 0] = ["found", "hinted"].map(
    (each) => outcomes.filter((outcome) => outcome === each).length,
  );
  const share = outcomes.length > 0 ? `${((100 * found) / outcomes.length).toFixed(1)}%` : "no place to plant it";
  const hints = hinted > 0 ? `, and ${hinted} more with --hints` : "";
  return `${name.padEnd(20)}${String(found).padStart(5)} of ${String(outcomes.length).padEnd(6)}${share}${hints}`;
}

async function plantFaults(folder: string, { seed, count, kind, only, largestApp, verbose }: Options): Promise<void> {
  const kinds = FAULT_KINDS.filter(({ name }) => kind === undefined || name === kind);
  const results = new Map(kinds.map((each) => [each, [] as Trial["outcome"][]]));
  for (const cwd of projectsIn(folder).filter((path) => only?.test(path) ?? true)) {
    const { project } = await openWorkspace([], { cwd, config: false });
    for await (const trial of runTrials(project, { seed, count, kinds, largestApp })) {
      results.get(trial.kind)?.push(trial.outcome);
      const place = printable(join(cwd, showLine(trial.plant.span)));
      if (verbose || trial.outcome !== "found") console.error(`${trial.outcome} ${trial.kind.name}: ${place}`);
    }
  }
  for (const [{ name }, outcomes] of results) console.log(row(name, outcomes));
  console.log(row("all", [...results.values()].flat()));
}

const command = new Command("plant-faults")
  .description("Plants one fault at a time in Dash apps, and counts how many relay-lint reports. No file is changed.")
  .argument("<folder>", "a project, or a folder of projects")
  .option("--seed <text>", "picks the places", "1")
  .option("--count <number>", "plants of each kind in each project", positiveInteger, 3)
  .addOption(new Option("--kind <name>", "only this kind of fault").choices(FAULT_KINDS.map(({ name }) => name)))
  .option("--only <pattern>", "only projects whose path matches this regular expression", (text) => new RegExp(text))
  .option("--largest-app", "only at the Inputs of each project's largest app")
  .option("--verbose", "list the faults that were found too")
  .action(plantFaults);

try {
  await command.parseAsync();
} catch (error) {
  command.error(`error: ${error instanceof Error ? error.message : String(error)}`, { exitCode: 2 });
}
