import { Chalk, type ChalkInstance } from "chalk";
import type { Failure } from "../model/diagnostic.ts";
import type { FileChange } from "../text/edit.ts";
import { printable } from "../text/printable.ts";

/** Colours only for a terminal, unless `NO_COLOR` or `FORCE_COLOR` says otherwise. Without a stream, none. */
export function coloursFor(stream?: { readonly isTTY?: boolean }, env = process.env): ChalkInstance {
  const forced = env.FORCE_COLOR ? !["0", "false"].includes(env.FORCE_COLOR) : undefined;
  const wanted = stream && !env.NO_COLOR && (forced ?? (stream.isTTY && env.TERM !== "dumb"));
  return new Chalk({ level: wanted ? 1 : 0 });
}

/** Results go to stdout, or to the file that the user named. */
export async function writeResult(text: string, file?: string): Promise<void> {
  if (file === undefined || file === "-") process.stdout.write(text);
  else (await import("../project/files/write.ts")).writeOutputFile(file, text);
}

/** One line on stderr. */
export function note(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** Says on stderr what could not be done, and makes the exit code 2. */
export function reportFailures(failures: readonly Failure[]): void {
  const label = coloursFor(process.stderr).red.bold("relay-lint:");
  for (const { file, message } of failures) {
    process.stderr.write(`${label} ${printable(file === undefined ? message : `${file}: ${message}`)}\n`);
    process.exitCode = 2;
  }
}

export async function writeDiff(changes: readonly FileChange[], file?: string): Promise<void> {
  const { unifiedDiff } = await import("../report/diff.ts");
  const colours = coloursFor(process.stdout);
  const isShown = file === undefined && (process.stdout.isTTY || colours.level > 0);
  await writeResult(unifiedDiff(changes, isShown ? colours : undefined), file);
}
