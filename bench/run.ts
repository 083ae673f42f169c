import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { buildDist } from "../scripts/build/dist.ts";
import { buildRevision } from "../scripts/build/revision.ts";
import { type Files, writeFiles } from "../test/support/files.ts";
import { baselines, relayLint } from "./contenders.ts";
import { measureEdits } from "./edits.ts";
import { generateApp, generateForm, generateRepository } from "./generate.ts";
import { type Contender, type Cost, race } from "./measure.ts";

interface Flags {
  readonly callbacks?: number;
  readonly apps?: number;
  readonly edits?: number;
  readonly against?: string;
  readonly import?: string;
  readonly python: string;
  readonly runs: number;
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number above 0.");
  return Number(text);
}

/** Prints a Markdown table, in which the first contender is set against each of the others. */
function compare(title: string, contenders: readonly Contender[], { python, runs }: Flags): void {
  const costs = race(python, contenders, runs);
  const first = costs[0] as Cost;
  const rows = costs.map((cost, index) => [
    (contenders[index] as Contender).name,
    `${cost.seconds.toFixed(2)} s`,
    `${cost.cpuSeconds.toFixed(2)} s`,
    `${cost.megabytes.toFixed(0)} MB`,
    ...(["seconds", "cpuSeconds", "megabytes"] as const).map((key) =>
      index === 0 ? "" : (first[key] / cost[key]).toFixed(2),
    ),
  ]);
  const head = [title, "Time", "CPU time", "Peak memory", "Time ratio", "CPU ratio", "Memory ratio"];
  printTable([head, ...rows]);
}

function printTable([head = [], ...rows]: readonly (readonly string[])[]): void {
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => row[column]?.length ?? 0)));
  const lines = [head, widths.map((width) => "-".repeat(width)), ...rows].map(
    (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`,
  );
  console.log(`\n${lines.join("\n")}`);
}

function measureAll(folders: readonly string[], flags: Flags, scratch: string): void {
  console.log("A ratio is the first row's figure divided by this row's.");
  const written = (name: string, files: Files): string => {
    const folder = join(scratch, name);
    writeFiles(folder, files);
    return folder;
  };
  const { against } = flags;
  const earlier = (folder: string): Contender[] =>
    against === undefined ? [] : [relayLint(folder, against, buildRevision(against))];
  const againstBaselines = (title: string, folder: string, module: string | undefined): void =>
    compare(title, [relayLint(folder), ...earlier(folder), ...baselines(flags.python, folder, module)], flags);
  const app = (callbacks: number): void =>
    againstBaselines(`One file, ${callbacks} callbacks`, written("app", generateApp(callbacks)), "app");
  const growth = (unit: string, size: number, generate: (size: number) => Files): void => {
    const sized = (n: number): Contender => relayLint(written(`${n}-${unit}`, generate(n)), `${n} ${unit}`);
    compare(`Ten times the ${unit}`, [sized(size * 10), sized(size)], flags);
  };

  for (const folder of folders) againstBaselines(basename(folder), folder, flags.import);
  if (flags.callbacks) app(flags.callbacks);
  if (flags.apps) againstBaselines(`${flags.apps} apps`, written("apps", generateRepository(flags.apps)), undefined);
  if (folders.length > 0 || flags.callbacks || flags.apps) return;
  app(10);
  growth("callbacks", 1000, generateApp);
  growth("fields", 200, generateForm);
  growth("apps", 100, generateRepository);
}

const program = new Command("npm run bench --")
  .description("Time relay-lint beside its baselines. Without a folder or a size: a small app, and growth.")
  .argument("[FOLDER...]", "projects to time")
  .option("--callbacks <N>", "time a generated app of this size", count)
  .option("--apps <N>", "time a generated repository with this many apps", count)
  .option("--edits <N>", "time the language server instead, over so many edits in each folder", count)
  .option("--against <REVISION>", "also time this Git revision of relay-lint")
  .option("--import <MODULE>", "also time importing this module in each folder, which runs it")
  .option("--python <PATH>", "a Python that has dash, pyflakes and ruff", "python3")
  .option("--runs <N>", "runs of each command", count, 5)
  .parse();

// npm runs scripts in the package's folder, and tells where it was called from.
const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);
const flags = program.opts<Flags>();
const python = flags.python.includes("/") ? fromCaller(flags.python) : flags.python;
const scratch = mkdtempSync(join(tmpdir(), "relay-lint-bench-"));
try {
  await buildDist({ declarations: false });
  console.log(
    `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}; median of ${flags.runs} runs.`,
  );
  const folders = program.args.map(fromCaller);
  if (flags.edits === undefined) measureAll(folders, { ...flags, python }, scratch);
  else {
    if (folders.length === 0) writeFiles(scratch, generateApp(flags.callbacks ?? 100));
    for (const folder of folders.length > 0 ? folders : [scratch])
      printTable(await measureEdits(folder, python, flags.runs, flags.edits));
  }
} catch (error) {
  console.error(`bench: ${(error as Error).message}`);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
