import { setTimeout } from "node:timers/promises";
import { UsageError } from "../base/usage-error.ts";
import { type Checked, Session } from "../project/session.ts";
import type { ProjectOptions } from "../project/workspace.ts";
import { tuneForLongRun } from "./engine.ts";
import { note, reportFailures } from "./output.ts";

const CLEAR_SCREEN = "\x1b[2J\x1b[3J\x1b[H";

/** Shows the findings, and again after each change, until the process is stopped. Bad settings end it only at the start. */
export async function watch(
  paths: readonly string[],
  options: ProjectOptions & { readonly quiet?: boolean },
  show: (checked: Checked) => Promise<unknown>,
): Promise<void> {
  tuneForLongRun();
  const session = new Session(paths, options);
  let shown: Checked | string | undefined;
  const checkAgain = (): Promise<Checked | string | undefined> =>
    session.check().catch((error: unknown) => {
      if (error instanceof UsageError && shown !== undefined) return error.message;
      throw error;
    });
  for (; process.stdout.writable; await setTimeout(session.pauseMs)) {
    session.refresh();
    const result = await checkAgain();
    if (result === undefined || result === shown) continue;
    shown = result;
    if (process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
    if (typeof result === "string") reportFailures([{ file: undefined, message: result }]);
    else {
      await show(result);
      reportFailures(result.report.failures);
    }
    if (!options.quiet) note("Watching for changes. Press Ctrl-C to stop.");
  }
}
