import { expect, test } from "vitest";
import { changesBetween } from "../scripts/ecosystem/changes.ts";
import type { CheckJson } from "../src/report/diagnostics/json.ts";

const report = (...messages: string[]) =>
  ({
    summary: { apps: 1, callbacks: 2, resolvedCallbacks: 2 },
    failures: [],
    diagnostics: messages.map((message) => ({ severity: "error", rule: "r", file: "app.py", line: 3, message })),
  }) as unknown as CheckJson;

test("findings that came and went are listed, a repeated one by its count", () => {
  expect(changesBetween(report("kept", "twice", "twice"), report("twice", "kept", "new"))).toEqual([
    "- error[r] app.py:3: twice",
    "+ error[r] app.py:3: new",
  ]);
});

test("a build that gives no report is a change", () => {
  expect(changesBetween(report(), "crashed")).toEqual(["- 1 apps, 2 callbacks, 2 resolved", "+ no report: crashed"]);
});
