import type { Command } from "commander";

/** What loads each subcommand. Its `define` adds the flags and the action. */
export type Subcommands = Readonly<Record<string, () => Promise<{ define(command: Command): void }>>>;

export const SUBCOMMANDS: Subcommands = {
  check: () => import("./check-command.ts"),
  graph: () => import("./graph-command.ts"),
  migrate: () => import("./migrate-command.ts"),
  explain: () => import("./explain-command.ts"),
};
