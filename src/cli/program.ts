import { existsSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { nearMisses } from "../base/near-miss.ts";
import { UsageError } from "../base/usage-error.ts";
import { causeOf } from "../project/files/system-error.ts";
import { reportFailures } from "./output.ts";

// Apart from what loads the commands, so that the bundle of `check` can list the others without holding them.
const SUMMARIES = {
  check: "Find wiring faults (the default command)",
  graph: "Draw the callback graph",
  diff: "Show how callbacks, ids and findings differ from a Git revision",
  trace: "Show what a change of an id, or a page load, fires",
  migrate: "Move wildcard click callbacks to dash-relay",
  rename: "Rename an id or an action wherever it is used",
  lsp: "Run the language server, for an editor",
  explain: "Show a rule's page, or list the rules",
};

export type SubcommandName = keyof typeof SUMMARIES;
/** `define` adds the command's flags and its action. */
export type LoadSubcommand = () => Promise<{ define(command: Command): void }>;
export type Subcommands = Readonly<Record<string, LoadSubcommand>>;

/** The commands of the first release. The name of any other may be a path in a command line that users have stored. */
const RESERVED = ["check", "graph", "migrate", "explain"];

/** Whether `check` takes all the flags, and all other words are paths that exist. */
async function suitsCheck(args: readonly string[], subcommands: Subcommands): Promise<boolean> {
  const check = new Command().exitOverride().configureOutput({ outputError: () => undefined });
  (await subcommands.check?.())?.define(check);
  try {
    const { operands, unknown } = check.parseOptions([...args]);
    return unknown.length === 0 && operands.every((word) => existsSync(word));
  } catch {
    return false;
  }
}

/** The arguments with `check` put in front, where they name no command. */
async function withCommand(args: readonly string[], subcommands: Subcommands): Promise<readonly string[]> {
  const [first = ""] = args;
  const names = Object.keys(SUMMARIES);
  const isAmbiguous = names.includes(first) && !RESERVED.includes(first) && existsSync(first);
  if (isAmbiguous && (await suitsCheck(args, subcommands))) return ["check", ...args];
  if ([...names, "help", "-h", "--help", "-V", "--version"].includes(first)) return args;
  const [meant] = first.startsWith("-") || existsSync(first) ? [] : nearMisses(first, names);
  if (meant) throw new UsageError(`there is no command or path \`${first}\`. Did you mean \`${meant}\`?`);
  return ["check", ...args];
}

async function dispatch(args: readonly string[], subcommands: Subcommands): Promise<void> {
  const program = new Command("relay-lint")
    .description("Lint, draw and migrate the callbacks of Plotly Dash apps without running them.")
    .version(version)
    .addHelpText("after", "\nExit codes: 0 no errors, 1 errors found, 2 bad usage or the tool failed.")
    .exitOverride();
  const wanted = args[0] === "help" ? args[1] : args[0];
  for (const [name, summary] of Object.entries(SUMMARIES)) {
    const command = program.command(name).description(summary);
    if (name === wanted) (await subcommands[name]?.())?.define(command);
  }
  await program.parseAsync(args, { from: "user" });
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof UsageError) reportFailures([{ file: undefined, message: error.message }]);
  else {
    const message = `internal error: ${causeOf(error)}. Set RELAY_LINT_DEBUG=1 to see where.`;
    reportFailures([{ file: undefined, message }]);
    if (process.env.RELAY_LINT_DEBUG) console.error(error);
  }
}

/** Runs a command line. It never throws: a failure is a message on stderr, and `process.exitCode`. */
export async function run(args: readonly string[], subcommands: Subcommands): Promise<void> {
  try {
    await dispatch(await withCommand(args, subcommands), subcommands);
  } catch (error) {
    fail(error);
  }
}
