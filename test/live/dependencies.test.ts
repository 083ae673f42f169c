import { readFileSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analyze/index.ts";
import { memoryHost } from "../../src/base/memory-host.ts";
import { formatJson } from "../../src/report/graph/json.ts";
import { type Case, readCases, repositoryRoot } from "../support/cases.ts";
import {
  DASH_2_18,
  NEWEST_DASH,
  RELAY_2,
  type PythonSpec,
  type GraphCallback,
  describeCallback,
  fromDash,
  withServer,
} from "./support/index.ts";

async function expectDashsCallbacks(files: Case["files"], entry: string, python: PythonSpec): Promise<void> {
  const project = await analyze(memoryHost(files));
  const { apps } = JSON.parse(formatJson(project.apps)) as { apps: { entry: string; callbacks: GraphCallback[] }[] };
  expect(apps.map((app) => app.entry)).toEqual([entry]);
  const registered = await withServer({ files, entry, python }, (server) => server.dependencies());
  expect(registered).not.toEqual([]);
  expect(apps[0]?.callbacks.map(describeCallback).sort()).toEqual(
    registered.map(fromDash).map(describeCallback).sort(),
  );
}

function readFolder(name: string): Case["files"] {
  const folder = join(repositoryRoot, name);
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith(".pyc"))
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, "utf8")]));
}

describe.each([NEWEST_DASH, DASH_2_18])("our callbacks equal /_dash-dependencies on $requirements", (python) => {
  test.each([
    ["fixtures/multi-page", "wsgi.py"],
    ["examples/shop", "app.py"],
  ])("%s", (folder, entry) => expectDashsCallbacks(readFolder(folder), entry, python));

  for (const { title, files } of readCases(join(repositoryRoot, "test/cases/wiring/registration.md")))
    test(title, () => expectDashsCallbacks(files, "app.py", python));
});

test.each(["fixtures/relay", "examples/todo"])("our callbacks equal /_dash-dependencies in %s", (folder) =>
  expectDashsCallbacks(readFolder(folder), "app.py", RELAY_2),
);
