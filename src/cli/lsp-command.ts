import { type Command, Option } from "commander";
import { serve } from "../lsp/server.ts";
import { tuneForLongRun } from "./engine.ts";

export function define(command: Command): void {
  command
    .option("--stdio", "speak the protocol on stdin and stdout (the default, and the only way)")
    // VS Code's client adds it, and the protocol's library reads it.
    .addOption(new Option("--clientProcessId <PID>").hideHelp())
    .action(() => {
      tuneForLongRun();
      serve(process.stdin, process.stdout);
    });
}
