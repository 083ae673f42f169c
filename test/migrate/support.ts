import { readdirSync } from "node:fs";
import { join } from "node:path";
import { analyze } from "../../src/analyze/index.ts";
import { migrate, type MigrateOptions } from "../../src/migrate/index.ts";
import { faultsOf } from "../../src/rules/run.ts";
import { memoryHost } from "../../src/text/memory-host.ts";
import { readCases, repositoryRoot } from "../support/cases.ts";
import { type Files, readFiles } from "../support/files.ts";

/** The first line of each `app.py` lists what a user does: `Label` clicks, `Box=text` types. */
function readApps(folder: string) {
  const appsFolder = join(repositoryRoot, "test/migrate", folder);
  return readdirSync(appsFolder).map((name) => {
    const files = readFiles(join(appsFolder, name));
    return { name, files, steps: /^# Clicks: (.*)/.exec(files["app.py"]!)![1]!.split(", ") };
  });
}

/** The apps that must migrate whole. */
export const APPS = readApps("apps");
/** The apps on dash-relay 1.x that must upgrade. */
export const UPGRADES = readApps("upgrades");

export async function migrateFiles(
  files: Files,
  { relayVersion, ...options }: MigrateOptions & { relayVersion?: string } = {},
) {
  const analysis = { relayVersion };
  const migration = await migrate(await analyze(memoryHost(files), analysis), faultsOf, { ...options, analysis });
  const after: Files = {
    ...files,
    ...Object.fromEntries(migration.changes.map(({ file, text }) => [file.name, text])),
  };
  const verdicts = Object.fromEntries(migration.outcomes.map(({ name, form, reason }) => [name, form ?? reason]));
  return { ...migration, after, verdicts };
}

export const HAZARDS = readCases(join(repositoryRoot, "test/migrate/hazards.md")).map(({ title, files }) => {
  const [, clicks, verdict] = /^# Clicks: (.*)\n# Verdict: (.*)/m.exec(Object.values(files).join("\n"))!;
  return { name: title, files, steps: clicks!.split(", "), verdict };
});
