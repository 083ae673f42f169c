import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, type Page, chromium } from "playwright-core";

const BROWSER_NAMES = ["chromium", "chromium-browser", "google-chrome"];

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // A stylesheet on a CDN must fail at once, the same on every machine.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export function findBrowser(names: readonly string[], variable: string): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env[variable] ?? paths.find((path) => existsSync(path));
  if (!path) throw new Error(`The live tests need ${names[0]}, on PATH or named by ${variable}.`);
  return path;
}

let browser: Promise<Browser> | undefined;

/** A page with storage of its own, in the one Chromium of this process. Closing the page frees it all. */
export async function newPage(options?: BrowserContextOptions): Promise<Page> {
  browser ??= chromium.launch({ executablePath: findBrowser(BROWSER_NAMES, "RELAY_LINT_CHROMIUM"), args: FLAGS });
  return (await browser).newPage(options);
}
