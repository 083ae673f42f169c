import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readCases, repositoryRoot } from "../support/cases.ts";
import { type Files, readFiles } from "../support/files.ts";
import {
  DASH_2_18,
  NEWEST_DASH,
  RELAY_2,
  type PythonSpec,
  describeCallback,
  fromDash,
  graphCallbacks,
  withServer,
} from "./support/index.ts";

async function expectDashsCallbacks(files: Files, entry: string, python: PythonSpec): Promise<void> {
  const ours = await graphCallbacks(files, entry);
  const registered = await withServer({ files, entry, python }, (server) => server.dependencies());
  expect(registered).not.toEqual([]);
  expect(ours.map(describeCallback).sort()).toEqual(registered.map(fromDash).map(describeCallback).sort());
}

const readFolder = (name: string) => readFiles(join(repositoryRoot, name));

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
