import { type Command, Option } from "commander";
import type { ProjectOptions } from "../project/workspace.ts";
import { jsonText } from "../report/json-text.ts";
import { checkTraceOptions, chooseTrace, type TraceOptions } from "../report/trace/index.ts";
import { traceJson } from "../report/trace/json.ts";
import { formatTrace } from "../report/trace/text.ts";
import { coloursFor, reportFailures, writeResult } from "./output.ts";
import { addProjectFlags, openProject } from "./project-flags.ts";

interface Flags extends ProjectOptions, TraceOptions {
  readonly format: "text" | "json";
}

const EXAMPLES = `
Examples:
  relay-lint trace save.n_clicks
  relay-lint trace '{type: row}'
  relay-lint trace --page /sales`;

async function run(first: string | undefined, rest: readonly string[], flags: Flags): Promise<void> {
  // With --page, every word is a path.
  const isPath = flags.page !== undefined && first !== undefined;
  const options = { ...flags, id: isPath ? undefined : first };
  checkTraceOptions(options);
  const { project, failures } = await openProject(isPath ? [first, ...rest] : rest, flags);
  try {
    const trace = chooseTrace(project.apps, options);
    await writeResult(
      flags.format === "json" ? jsonText(traceJson(trace)) : formatTrace(trace, coloursFor(process.stdout)),
    );
  } finally {
    reportFailures(failures);
  }
}

export function define(command: Command): void {
  addProjectFlags(command.argument("[ID]", "an id, ID.PROPERTY, or a dash-relay action"))
    .option("--page <PATH>", "trace the loading of this page, in place of an id")
    .option("--app <NAME>", "one app: its entry file, its variable, or FILE:VARIABLE")
    .addOption(new Option("--format <FORMAT>", "how to report").choices(["text", "json"]).default("text"))
    .addHelpText("after", EXAMPLES)
    .action(run);
}
