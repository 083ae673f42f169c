import { expect, test } from "vitest";
import { analyze } from "../src/analyze/index.ts";
import { memoryHost } from "../src/text/memory-host.ts";

const FILES = { "test_form.py": "from dash import Dash\n\ndef test_form():\n    app = Dash()\n" };

test.each([
  ["/repo/tests/integration", ["test_form.py"]],
  ["/repo/src", []],
])("naming %s as the whole project finds the apps of %j", async (root, entries) => {
  const { apps } = await analyze(memoryHost(FILES, root), { targets: [root] });
  expect(apps.map(({ entry }) => entry?.name)).toEqual(entries);
});
