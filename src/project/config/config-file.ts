import { posix } from "node:path";
import { TomlError } from "smol-toml";
import { parseToml } from "../../base/toml.ts";
import { UsageError } from "../../base/usage-error.ts";
import { statOf } from "../files/disk-host.ts";
import type { FileSystem } from "../files/file-system.ts";
import { foldersUpFrom } from "../files/paths.ts";
import { CONFIG_NAMES } from "../files/project-root.ts";
import { causeOf } from "../files/system-error.ts";
import { isTable, type Settings, settingsFromTable } from "./settings.ts";

/** As a header, a dotted key or an inline table, but not as a requirement such as `relay-lint==1`. */
const OUR_TABLE = /^[^#\r\n]*(?:\btool["']?\s*\.\s*["']?relay[-_]lint|relay[-_]lint["']?\s*(?:=\s*\{|\.[\w-]+\s*=))/m;

export interface ConfigFile {
  /** Its paths and patterns are relative to its folder. */
  readonly path: string;
  readonly settings: Settings;
}

/** `undefined` for a `pyproject.toml` without our table. */
export function readConfig(path: string, cwd: string, system: FileSystem): ConfigFile | undefined {
  const name = posix.relative(cwd, path);
  const isShared = posix.basename(path) === "pyproject.toml";
  let document: Record<string, unknown>;
  try {
    const { text } = system.read(path);
    // What is wrong with another tool's table is no concern of ours.
    if (isShared && !OUR_TABLE.test(text)) return undefined;
    document = parseToml(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw new UsageError(`cannot read ${name}: ${causeOf(error)}.`);
    throw new UsageError(`${name}:${error.line}:${error.column}: ${error.message.split("\n")[0]}.`);
  }
  const tools = isTable(document.tool) ? document.tool : {};
  if ("relay_lint" in tools)
    throw new UsageError(`${name}: unknown table \`tool.relay_lint\`. Did you mean \`tool.relay-lint\`?`);
  const table = tools["relay-lint"] ?? (isShared ? undefined : document);
  if (table === undefined) return undefined;
  if (!isTable(table)) throw new UsageError(`${name}: \`tool.relay-lint\` must be a table.`);
  return { path, settings: settingsFromTable(table, name) };
}

/** The nearest config in or above `start`, within its repository. */
export function findConfig(start: string, cwd: string, system: FileSystem): ConfigFile | undefined {
  for (const folder of foldersUpFrom(start)) {
    for (const path of CONFIG_NAMES.map((name) => posix.join(folder, name))) {
      const config = system.exists(path) && readConfig(path, cwd, system);
      if (config) return config;
    }
    if (statOf(posix.join(folder, ".git"))) break;
  }
  return undefined;
}

/** Whether the file has settings for relay-lint, valid or not. */
export function holdsSettings(path: string, system: FileSystem): boolean {
  try {
    return readConfig(path, "/", system) !== undefined;
  } catch {
    return true;
  }
}
