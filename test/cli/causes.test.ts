import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkJson, cli, findings, project } from "./support.ts";

const OLD_APP = "from dash import Dash, html\napp = Dash(__name__)\napp.layout = html.P()\napp.run_server()\n";
const FILES = { "requirements.txt": "dash\n", "a.py": OLD_APP, "b.py": OLD_APP, "c.py": OLD_APP };

test("one cause gives one finding, which lists every place", async () => {
  const { diagnostics } = await checkJson(project(FILES));
  expect(diagnostics.map(({ file, related }) => [file, ...related.map((place) => place.file)])).toEqual([
    ["a.py", "requirements.txt", "b.py", "c.py"],
  ]);
});

test("a comment hides its own place of a cause, and no other", async () => {
  const quiet = OLD_APP.replace("run_server()", "run_server()  # relay-lint: ignore[unavailable-api]");
  expect(await findings(project({ ...FILES, "a.py": quiet, "c.py": quiet }))).toEqual(["b.py:4 unavailable-api"]);
});

test("a baseline hides each known place of a cause, and no new one", async () => {
  const folder = project(FILES);
  await cli(folder, "--write-baseline");
  writeFileSync(join(folder, "a.py"), OLD_APP.replace("run_server", "run"));
  expect(await findings(folder, "--baseline")).toEqual([]);
  writeFileSync(join(folder, "d.py"), OLD_APP);
  expect(await findings(folder, "--baseline")).toEqual(["d.py:4 unavailable-api"]);
});

test("--fix mends every place of a cause", async () => {
  const folder = project(FILES);
  await cli(folder, "--fix");
  for (const name of ["a.py", "b.py", "c.py"]) expect(readFileSync(join(folder, name), "utf8")).toContain("app.run()");
});
