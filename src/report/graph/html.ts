import { createHash } from "node:crypto";
import type { AppGraph } from "../../queries/graph/build.ts";
import type { Collapse } from "../../queries/graph/collapse.ts";
import type { GroupBy } from "../../queries/graph/groups.ts";
import { uniqueKeys } from "../../queries/graph/keys.ts";
import { pageName } from "../../queries/graph/pages.ts";
import { appName, drawingOf } from "../../queries/graph/select.ts";
import { showLine } from "../../text/position.ts";
import { Excerpts } from "./excerpts.ts";
import { DARK, LIGHT, type Palette } from "./palette.ts";
import { colourStyle, MONOSPACE, SHAPE_STYLE } from "./picture/style.ts";
import { escapeMarkup } from "./text.ts";
import body from "./viewer/body.html?raw";
import type { ViewerData } from "./viewer/data.ts";
import script from "./viewer/main.ts?bundle";
import layout from "./viewer/viewer.css?raw";

function variables(palette: Palette, scheme: string): string {
  const colours = Object.entries(palette).map(([name, colour]) => `--${name}: ${colour}`);
  return `{ color-scheme: ${scheme}; --monospace: ${MONOSPACE}; ${colours.join("; ")} }`;
}

/** The page may run its own script and nothing else, and can reach no network. */
function securityPolicy(): string {
  const hash = createHash("sha256").update(script).digest("base64");
  return `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'`;
}

/** The viewer collapses the graph itself, so that a reader can undo it. */
export function formatHtml(
  graphs: readonly AppGraph[],
  { groupBy, collapse, isCut }: { readonly groupBy?: GroupBy; readonly collapse?: Collapse; readonly isCut: boolean },
): string {
  const excerpts = new Excerpts();
  const named = uniqueKeys("app", graphs, ({ app }) => ({ name: appName(app), facts: [] }));
  const apps = named.map(([built, name]) => ({
    ...drawingOf(built, groupBy),
    name,
    notes: excerpts.notesOn(built),
    findings: excerpts.findingsOf(built),
    pages: isCut ? [] : built.app.pages.map((page) => ({ name: pageName(page), place: showLine(page.span) })),
  }));
  const data: ViewerData = { apps, excerpts: excerpts.all, collapse };
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy()}">
<title>${escapeMarkup(apps.length === 1 ? `Callbacks of ${apps[0]?.title}` : "Callbacks")}</title>
<style>
:root ${variables(LIGHT, "light")}
:root[data-theme="dark"] ${variables(DARK, "dark")}
@media (prefers-color-scheme: dark) { :root:not([data-theme]) ${variables(DARK, "dark")} }
${SHAPE_STYLE}${colourStyle((name) => `var(--${name})`)}
${layout}</style>
${body}
<script id="data" type="application/json">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</html>
`;
}
