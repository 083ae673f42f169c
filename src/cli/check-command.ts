import type { Command } from "commander";
import { checkProject } from "../check/check.ts";
import { jsonReport } from "../report/diagnostics/json.ts";
import { reportFailures, writeResult } from "./output.ts";
import { addProjectFlags, openProject } from "./project-flags.ts";
import type { ProjectOptions } from "./workspace.ts";

export function define(command: Command): void {
  addProjectFlags(command)
    .option("--format <FORMAT>", "json")
    .option("--hints", "also show advice")
    .action(async (paths: string[], flags: ProjectOptions) => {
      const { project, policy, failures } = await openProject(paths, flags);
      const result = checkProject(project, policy);
      await writeResult(`${JSON.stringify(jsonReport(result), undefined, 2)}\n`);
      process.exitCode = result.diagnostics.some(({ severity }) => severity === "error") ? 1 : 0;
      reportFailures([...failures, ...result.failures]);
    });
}
