import type { Project } from "./analyze/project.ts";
import type { MigrateOptions as AllMigrateOptions } from "./migrate/index.ts";
import type { Failure } from "./model/diagnostic.ts";
import { checkWorkspace } from "./project/check-workspace.ts";
import { openWorkspace, type ProjectOptions, type Workspace } from "./project/workspace.ts";
import { type CheckJson, jsonReport } from "./report/diagnostics/json.ts";
import type { GraphOptions, GraphResult } from "./report/graph/index.ts";
import { type MigrationJson, migrationJson } from "./report/migration/json.ts";
import { type TraceOptions, chooseTrace } from "./report/trace/index.ts";
import { type TraceJson, traceJson } from "./report/trace/json.ts";
import { faultsOf } from "./rules/run.ts";
import type { FileChange } from "./text/edit.ts";

export { UsageError } from "./base/usage-error.ts";
export { writeChanges } from "./project/files/write.ts";
export { Refusal } from "./rename/refusal.ts";
export type {
  CheckJson,
  Failure,
  FileChange,
  GraphOptions,
  GraphResult,
  MigrationJson,
  ProjectOptions,
  TraceJson,
  TraceOptions,
};

/** An analysed project. Hand it to the other functions, so that they share one analysis. */
export interface Analysis {
  /** The model of its apps. Its shape may change between releases. */
  readonly project: Project;
  /** What could not be read or analysed. */
  readonly failures: readonly Failure[];
}

/** Files and folders, as on the command line. */
export type Paths = string | readonly string[];

export type MigrateOptions = Omit<AllMigrateOptions, "analysis" | "isExcluded">;

function open(input: Paths | Analysis, options: ProjectOptions): Promise<Workspace> | Workspace {
  if (typeof input === "object" && "project" in input) return input as Workspace;
  return openWorkspace([input].flat(), options);
}

/** Reads and evaluates a project under its config. Bad paths and settings reject with a `UsageError`. */
export async function analyze(paths: Paths = ".", options: ProjectOptions = {}): Promise<Analysis> {
  return open(paths, options);
}

/** What `check --format json` prints. An `Analysis` keeps the options that it was made with. */
export async function check(input: Paths | Analysis = ".", options: ProjectOptions = {}): Promise<CheckJson> {
  return jsonReport(checkWorkspace(await open(input, options)));
}

/** What `graph` prints. */
export async function graph(
  input: Paths | Analysis = ".",
  options: ProjectOptions & GraphOptions = {},
): Promise<GraphResult & Pick<Analysis, "failures">> {
  const workspace = await open(input, options);
  const { diagnostics, failures } =
    options.format === "json" ? { ...workspace, diagnostics: [] } : checkWorkspace(workspace);
  const { drawGraph } = await import("./report/graph/index.ts");
  return { ...(await drawGraph(workspace.project, { diagnostics, ...options })), failures };
}

/** What `trace --format json` prints. */
export async function trace(
  input: Paths | Analysis,
  options: ProjectOptions & TraceOptions,
): Promise<TraceJson & Pick<Analysis, "failures">> {
  const { project, failures } = await open(input, options);
  return { ...traceJson(chooseTrace(project.apps, options)), failures };
}

/** What `migrate --format json` prints, and the `changes` for `writeChanges`. It writes nothing itself. */
export async function migrate(
  input: Paths | Analysis = ".",
  options: ProjectOptions & MigrateOptions = {},
): Promise<MigrationJson & Pick<Analysis, "failures"> & { readonly changes: readonly FileChange[] }> {
  const { project, analysis, isExcluded, failures } = await open(input, options);
  const migration = await (
    await import("./migrate/index.ts")
  ).migrate(project, faultsOf, { ...options, analysis, isExcluded });
  return { ...migrationJson(migration), changes: migration.changes, failures };
}

/** The `changes` for `writeChanges` that rename an id, a dict id's `type` or an action. It may reject with a `Refusal`. */
export async function rename(
  input: Paths | Analysis,
  old: string,
  text: string,
  options: ProjectOptions & { readonly kind?: string } = {},
): Promise<{ readonly changes: readonly FileChange[] }> {
  const workspace = await open(input, options);
  const { renameByText } = await import("./rename/by-text.ts");
  const { changes } = await renameByText(workspace.project, old, text, {
    ...workspace,
    lint: faultsOf,
    kind: options.kind,
  });
  return { changes };
}
