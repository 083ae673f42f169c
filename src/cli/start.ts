import { fstatSync, writeFileSync } from "node:fs";
import { causeOf } from "../project/files/system-error.ts";
import { tuneEngine } from "./engine.ts";
import { reportFailures } from "./output.ts";
import { run, type Subcommands } from "./program.ts";

/** Node takes a write to a file for done when only a part of it fitted, as on a full disk. */
function finishShortWrites(stream: NodeJS.WriteStream & { readonly fd: number }): void {
  if (!fstatSync(stream.fd).isFile()) return;
  stream._write = (chunk: Buffer, _, done) => {
    try {
      writeFileSync(stream.fd, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

/** Sets up this process, and runs its command line. */
export async function start(subcommands: Subcommands): Promise<void> {
  finishShortWrites(process.stdout);
  // A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE")
      reportFailures([{ file: undefined, message: `cannot write the output: ${causeOf(error)}.` }]);
  });
  process.stderr.on("error", () => undefined);

  tuneEngine();
  await run(process.argv.slice(2), subcommands);
}
