import { existsSync, readFileSync } from "node:fs";

/** The build copies the pages next to the bundle. Run from source, they are in `docs/`. */
export function readRulePage(rule: string): string {
  const copy = new URL(`rules/${rule}.md`, import.meta.url);
  return readFileSync(existsSync(copy) ? copy : new URL(`../../docs/rules/${rule}.md`, import.meta.url), "utf8");
}
