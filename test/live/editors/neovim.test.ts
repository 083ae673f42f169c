import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { executable, project } from "../../cli/support.ts";
import { readFiles } from "../../support/files.ts";
import { EDITOR_PATH, findEditor, SHOP } from "./support.ts";

test("Neovim, set up as the docs say, shows and fixes a finding, jumps, hints, colours and renames", () => {
  const page = readFileSync(new URL("../../../docs/editors.md", import.meta.url), "utf8");
  const home = project({
    "init.lua": /```lua\n([^]*?)```/.exec(page)![1]!,
    "relay-lint": `#!/bin/sh\nexec "${process.execPath}" "${executable}" "$@"\n`,
  });
  chmodSync(join(home, "relay-lint"), 0o755);
  const folder = project({ ...SHOP, "relay-lint.toml": "" });
  const script = fileURLToPath(new URL("neovim.lua", import.meta.url));
  const output = execFileSync(findEditor("nvim"), ["--headless", "-n", "-u", join(home, "init.lua"), "-l", script], {
    cwd: folder,
    env: { HOME: home, PATH: [home, EDITOR_PATH].join(delimiter) },
    encoding: "utf8",
    stdio: "pipe",
  });
  expect(JSON.parse(output)).toEqual({
    findings: ["unknown-id"],
    definition: 'dcc.Dropdown(["Lisbon", "Oslo"], "Oslo", id="city"),',
    hint: "← save.n_clicks",
    token: "function",
  });
  const after = readFiles(folder);
  expect([after["ids.py"], after["assets/style.css"]]).toEqual(['SAVE = "keep"\n', expect.stringContaining("#keep {")]);
});
