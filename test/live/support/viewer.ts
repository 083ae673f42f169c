import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { BrowserContextOptions, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import type { GraphOptions } from "../../../src/report/graph/index.ts";
import { draw } from "../../graph/apps.ts";
import type { Files } from "../../support/files.ts";
import { newPage } from "./browser.ts";

/** Writes the graph to a file that lasts as long as the test, and gives its address. */
export async function written(files: Files, options: GraphOptions = {}) {
  const { format = "html" } = options;
  const folder = mkdtempSync(join(tmpdir(), "relay-lint-graph-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, `graph.${format}`);
  writeFileSync(path, (await draw(files, { ...options, format })).text);
  return pathToFileURL(path).href;
}

/** Opens the file offline. The test fails if the page logs an error or asks for anything else. */
export async function open(files: Files, options: GraphOptions = {}, context: BrowserContextOptions = {}, hash = "") {
  const address = await written(files, options);
  const page = await newPage({ offline: true, viewport: { width: 1280, height: 800 }, ...context });
  const problems: string[] = [];
  page.on("pageerror", ({ message }) => problems.push(message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (request) => request.url().startsWith(address) || problems.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(address + hash);
  await page.waitForSelector("#picture .node, .card, svg:root");
  return page;
}

export const node = (page: Page, name: string) =>
  page.locator("#picture .name").getByText(name, { exact: true }).first();
export const names = (page: Page, selector: string) => page.locator(`#picture ${selector} .name`).allTextContents();
export const eventually = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 20_000 });
