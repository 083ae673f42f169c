// Renames the most used string ids of each project in memory, and compares the graphs. It writes nothing.
import { basename, resolve } from "node:path";
import { buildDist } from "../scripts/build/dist.ts";
import { groupBy } from "../src/base/grouping.ts";
import type { Analysis } from "../src/index.ts";
import { dependenciesOf } from "../src/model/callback.ts";
import { plainString } from "../src/model/id.ts";
import { loadLibrary } from "./library.ts";

const IDS_PER_PROJECT = 5;
const SUFFIX = "-renamed0";

await buildDist({ declarations: false });
const { analyze, graph, rename, Refusal } = await loadLibrary();

async function graphOf(analysis: Analysis): Promise<string> {
  return (await graph(analysis, { format: "json" })).text;
}

const counts = { same: 0, refused: 0, different: 0 };
for (const folder of process.argv.slice(2)) {
  const cwd = resolve(process.env.INIT_CWD ?? ".", folder);
  const analysis = await analyze(".", { cwd });
  const before = await graphOf(analysis);
  const uses = analysis.project.apps
    .flatMap(({ callbacks }) => callbacks.filter(({ origin }) => origin === "user").flatMap(dependenciesOf))
    .flatMap(({ id }) => plainString(id) ?? []);
  for (const [old] of groupBy(uses, (each) => each)
    .sort((a, b) => b.length - a.length)
    .slice(0, IDS_PER_PROJECT)) {
    try {
      const { changes } = await rename(analysis, old, old + SUFFIX);
      const texts = Object.fromEntries(changes.map(({ file, text }) => [file.name, text]));
      const after = await graphOf(await analyze(".", { cwd, texts }));
      const isRenamed = !after.includes(`"id": ${JSON.stringify(old)}`);
      const outcome = isRenamed && after.replaceAll(SUFFIX, "") === before ? "same" : "different";
      counts[outcome]++;
      console.log(`${basename(folder)}: \`${old}\`, ${changes.length} files, ${outcome} graph`);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      counts.refused++;
      console.log(`${basename(folder)}: ${error.message}`);
    }
  }
}
console.log(`${counts.same} gave the same graph, ${counts.different} another, and ${counts.refused} were refused.`);
