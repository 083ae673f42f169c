import type { Command } from "commander";
import { formatJson } from "../report/graph/json.ts";
import { reportFailures, writeResult } from "./output.ts";
import { addProjectFlags, openProject } from "./project-flags.ts";
import type { ProjectOptions } from "./workspace.ts";

export function define(command: Command): void {
  addProjectFlags(command)
    .option("--format <FORMAT>", "json")
    .action(async (paths: string[], flags: ProjectOptions) => {
      const { project, failures } = await openProject(paths, flags);
      await writeResult(formatJson(project.apps));
      reportFailures(failures);
    });
}
