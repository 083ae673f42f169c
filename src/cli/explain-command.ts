import type { ChalkInstance } from "chalk";
import type { Command } from "commander";
import { ruleName } from "../project/config/settings.ts";
import { severityColour } from "../report/diagnostics/text.ts";
import { rules } from "../rules/index.ts";
import { coloursFor, writeResult } from "./output.ts";
import { readRulePage } from "./rule-page.ts";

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
      rule === undefined ? ruleList(colours) : highlighted(readRulePage(ruleName(rule, "explain")), colours),
    );
  });
}
