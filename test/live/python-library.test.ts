import { join } from "node:path";
import { expect, test } from "vitest";
import { repositoryRoot } from "../support/cases.ts";
import { runPython } from "./support/index.ts";

test.each(["builtins_examples.py", "stdlib_examples.py"])("real Python agrees with %s", async (name) => {
  const run = runPython({ requirements: [], python: "3.12" }, ["-B", name], join(repositoryRoot, "test/python"));
  await expect(run).resolves.toBe("");
});
