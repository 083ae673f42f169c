// Renames the most used string ids of each project in memory, and compares the graphs. It writes nothing.
import { basename, resolve } from "node:path";
import { analyze } from "../src/analyze/index.ts";
import type { Project } from "../src/analyze/project.ts";
import { groupBy } from "../src/base/grouping.ts";
import { plainString } from "../src/model/id.ts";
import { openWorkspace } from "../src/project/workspace.ts";
import { wiringOf } from "../src/queries/references/wiring.ts";
import { Refusal, rename } from "../src/rename/index.ts";
import { formatJson } from "../src/report/graph/json.ts";
import { faultsOf } from "../src/rules/run.ts";
import { withFiles } from "../src/text/edit.ts";

const IDS_PER_PROJECT = 5;
const SUFFIX = "-renamed0";

/** Without columns, which a longer name moves. */
function graphOf({ apps }: Project): string {
  return formatJson(apps).replace(/"(end)?[cC]olumn": ?\d+/g, "");
}

const counts = { same: 0, refused: 0, different: 0 };
for (const folder of process.argv.slice(2)) {
  const workspace = await openWorkspace([], { cwd: resolve(process.env.INIT_CWD ?? ".", folder) });
  const { project, analysis } = workspace;
  const apps = project.apps.toSorted((a, b) => b.callbacks.length - a.callbacks.length).slice(0, 1);
  const uses = apps
    .flatMap(wiringOf)
    .flatMap(({ id, kind, owner }) => (kind === "id" && owner ? (plainString(id) ?? []) : []));
  for (const [text] of groupBy(uses, (each) => each)
    .sort((a, b) => b.length - a.length)
    .slice(0, IDS_PER_PROJECT)) {
    const renaming = { name: { kind: "id", text }, text: text + SUFFIX } as const;
    try {
      const { edits, changes } = await rename(project, apps, renaming, { ...workspace, lint: faultsOf });
      const files = changes.map((change) => ({ ...change.file, text: change.text }));
      const after = graphOf(await analyze(withFiles(project.host, files), analysis));
      const outcome =
        after.includes(renaming.text) && after.replaceAll(SUFFIX, "") === graphOf(project) ? "same" : "different";
      counts[outcome]++;
      console.log(`${basename(folder)}: \`${text}\`, ${edits.length} places, ${outcome} graph`);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      counts.refused++;
      console.log(`${basename(folder)}: ${error.message}`);
    }
  }
}
console.log(`${counts.same} gave the same graph, ${counts.different} another, and ${counts.refused} were refused.`);
