import { join } from "node:path";
import { expect, test } from "vitest";
import { repositoryRoot } from "../support/cases.ts";
import { RELAY_2, withApp } from "./support/index.ts";

test.each([
  { folder: "examples/shop" },
  { folder: "fixtures/multi-page", entry: "wsgi.py" },
  { folder: "fixtures/relay", python: RELAY_2 },
])("$folder, in which relay-lint finds nothing, works in Dash", ({ folder, ...options }) =>
  withApp({ ...options, folder: join(repositoryRoot, folder) }, async (app) => {
    await app.useEverything();
    expect(app.updates).not.toEqual([]);
    expect(await app.problems()).toEqual([]);
  }),
);

test("examples/todo loses a task that nobody finished, as its warning says", () =>
  withApp({ folder: join(repositoryRoot, "examples/todo") }, async (app) => {
    await app.fill("new-task", "Buy stamps");
    await app.click("add");
    expect(await app.prop("tasks", "data")).toContain("Buy stamps");
    expect(await app.prop("tasks", "data")).not.toContain("Water the plants");
  }));
