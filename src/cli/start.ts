import { tuneEngine } from "./engine.ts";
import { causeOf } from "../project/files/system-error.ts";
import { reportFailures } from "./output.ts";
import { run, type Subcommands } from "./program.ts";

/** Sets up this process, and runs its command line. */
export async function start(subcommands: Subcommands): Promise<void> {
  // A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE")
      reportFailures([{ file: undefined, message: `cannot write the output: ${causeOf(error)}.` }]);
  });
  process.stderr.on("error", () => undefined);

  tuneEngine();
  await run(process.argv.slice(2), subcommands);
}
