import { execFileSync, spawn } from "node:child_process";
import { chmodSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { buildVsix } from "../../../scripts/build/vsix.ts";
import { executable, project } from "../../cli/support.ts";
import { readFiles, writeFiles } from "../../support/files.ts";
import { newPage } from "../support/browser.ts";
import { EDITOR_PATH, findEditor, SHOP } from "./support.ts";

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "editor.wordBasedSuggestions": "off",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "afterDelay",
  "files.autoSaveDelay": 200,
};

/** code-server with the packaged extension, on loopback, with the folder's `app.py` open. */
async function openEditor(folder: string): Promise<Page> {
  const home = project({ "data/User/settings.json": JSON.stringify(SETTINGS) });
  writeFileSync(join(home, "relay-lint.vsix"), await buildVsix());
  // An empty gallery keeps it from asking a marketplace.
  const env = { HOME: home, PATH: EDITOR_PATH, EXTENSIONS_GALLERY: "{}" };
  const flags = ["--user-data-dir", join(home, "data")];
  execFileSync(findEditor("code-server"), [...flags, "--install-extension", join(home, "relay-lint.vsix")], { env });
  const off = ["telemetry", "update-check", "workspace-trust", "getting-started-override"].map(
    (name) => `--disable-${name}`,
  );
  const server = spawn(findEditor("code-server"), [...flags, ...off, "--auth", "none", "--bind-addr", "127.0.0.1:0"], {
    env,
    detached: true,
  });
  onTestFinished(() => void process.kill(-server.pid!, "SIGKILL"));
  let log = "";
  server.stdout.on("data", (data: Buffer) => (log += data.toString()));
  const address = () => /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1];
  await expect.poll(address, { timeout: 60_000 }).toBeDefined();

  const page = await newPage({ viewport: { width: 1180, height: 860 } });
  onTestFinished(() => page.close());
  page.setDefaultTimeout(90_000);
  await page.goto(`${address()}/?folder=${folder}`);
  await page.getByRole("treeitem", { name: "app.py" }).dblclick();
  return page;
}

async function runCommand(page: Page, title: string) {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(`>${title}`);
  await page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
}

/** Puts the cursor at the `|` of a piece of `app.py`, as it was first. */
async function goTo(page: Page, marked: string) {
  const lines = SHOP["app.py"]!.split("\n");
  const line = lines.findIndex((each) => each.includes(marked.replace("|", "")));
  const column = lines[line]!.indexOf(marked.replace("|", "")) + marked.indexOf("|");
  await page.keyboard.press("Control+g");
  await page.locator(".quick-input-box input").fill(`:${line + 1}:${column + 1}`);
  await page.keyboard.press("Enter");
  await page
    .getByText(`Ln ${line + 1}, Col ${column + 1}`)
    .first()
    .waitFor();
}

test(
  "VS Code shows a squiggle come and go, completes, jumps, renames, draws, and prefers the project's relay-lint",
  { timeout: 400_000 },
  async () => {
    const folder = project(SHOP);
    const page = await openEditor(folder);
    const saved = (name: string) => expect.poll(() => readFiles(folder)[name], { timeout: 60_000 });
    const squiggle = page.locator(".squiggly-error");
    await page.locator(".view-line", { hasText: "save.n_clicks" }).waitFor();
    await page.keyboard.press("Control+b");

    await goTo(page, 'Input("cit|y"');
    await page.keyboard.type("t");
    await squiggle.waitFor();
    await page.keyboard.press("Escape");
    await runCommand(page, "Show or Focus Hover");
    await page.locator(".monaco-hover", { hasText: "No component has the id" }).waitFor();
    if (process.env.RELAY_LINT_SCREENSHOT) await page.screenshot({ path: process.env.RELAY_LINT_SCREENSHOT });
    await page.keyboard.press("Escape");

    await goTo(page, 'Input("ci|ty"');
    await page.keyboard.press("Control+Space");
    await page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "city" }).waitFor();
    await page.keyboard.press("Shift+Enter");
    await squiggle.waitFor({ state: "detached" });
    await saved("app.py").toBe(SHOP["app.py"]);

    await page.keyboard.press("F12");
    await page
      .getByText(`Ln ${SHOP["app.py"]!.split('id="city"')[0]!.split("\n").length}, `)
      .first()
      .waitFor();

    await goTo(page, 'target="sa|ve"');
    await page.keyboard.press("F2");
    await page.locator(".rename-box input").fill("keep");
    await page.keyboard.press("Enter");
    await saved("ids.py").toBe('SAVE = "keep"\n');
    await saved("assets/style.css").toContain("#keep {");
    await saved("app.py").toBe(SHOP["app.py"]!.replace('target="save"', 'target="keep"').replace("'save'", "'keep'"));

    await goTo(page, "def sh|ow");
    await runCommand(page, "Show the Graph Around This Callback");
    await page
      .frameLocator("iframe.webview")
      .frameLocator("#active-frame")
      .locator(".node", { hasText: "show" })
      .first()
      .waitFor();

    const mark = join(folder, ".venv/started");
    writeFiles(folder, {
      ".venv/bin/relay-lint": `#!/bin/sh\n[ "$2" = --stdio ] && touch "${mark}"\nexec "${process.execPath}" "${executable}" "$@"\n`,
    });
    chmodSync(join(folder, ".venv/bin/relay-lint"), 0o755);
    await page.locator(".view-lines").first().click();
    await runCommand(page, "relay-lint: Restart the Server");
    await expect.poll(() => existsSync(mark), { timeout: 60_000 }).toBe(true);
  },
);
