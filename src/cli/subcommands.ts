import type { LoadSubcommand, SubcommandName } from "./program.ts";

export const SUBCOMMANDS: Readonly<Record<SubcommandName, LoadSubcommand>> = {
  check: () => import("./check-command.ts"),
  graph: () => import("./graph-command.ts"),
  diff: () => import("./diff-command.ts"),
  trace: () => import("./trace-command.ts"),
  migrate: () => import("./migrate-command.ts"),
  rename: () => import("./rename-command.ts"),
  lsp: () => import("./lsp-command.ts"),
  explain: () => import("./explain-command.ts"),
};
