import { existsSync, readFileSync } from "node:fs";
import type { ChalkInstance } from "chalk";
import type { Command } from "commander";
import { severityColour } from "../report/diagnostics/text.ts";
import { rules } from "../rules/index.ts";
import { ruleName } from "../project/config/settings.ts";
import { coloursFor, writeResult } from "./output.ts";

/** The build copies the pages next to the bundle. Run from source, they are in `docs/`. */
function readPage(rule: string): string {
  const copy = new URL(`rules/${rule}.md`, import.meta.url);
  return readFileSync(existsSync(copy) ? copy : new URL(`../../docs/rules/${rule}.md`, import.meta.url), "utf8");
}

/** The page stays Markdown. A `#` in a code block is a comment, not a heading. */
function highlighted(page: string, colours: ChalkInstance): string {
  return page.replace(/^```.*?^```$|^#+ [^\n]*|`[^`\n]+`/gms, (part) =>
    part.startsWith("#") ? colours.bold(part) : colours.cyan(part),
  );
}

function ruleList(colours: ChalkInstance): string {
  const width = Math.max(...rules.map(({ name }) => name.length));
  const lines = rules
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .map(
      ({ name, level, summary }) =>
        `${colours.bold(name.padEnd(width))}  ${severityColour(level, colours)(level.padEnd(7))}  ${summary}\n`,
    );
  return lines.join("");
}

export function define(command: Command): void {
  command.argument("[RULE]", "the rule's name").action(async (rule: string | undefined) => {
    const colours = coloursFor(process.stdout);
    await writeResult(
      rule === undefined ? ruleList(colours) : highlighted(readPage(ruleName(rule, "explain")), colours),
    );
  });
}
