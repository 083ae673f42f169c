import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { buildDist } from "../build/dist.ts";
import { buildRevision, repositoryRoot } from "../build/revision.ts";
import { changesBetween } from "./changes.ts";
import { reportOn } from "./findings.ts";

const program = new Command("npm run ecosystem --")
  .description("Check a folder of projects with two builds, and print the findings that came and went.")
  .argument("FOLDER", "holds one folder for each project")
  .option("--base <REVISION>", "the build to compare with", "main")
  .option("--head <REVISION>", "the build to judge; by default, the working tree")
  .option("--only <REGEX>", "only the projects whose name matches")
  .parse();

const { base, head, only = "" } = program.opts<{ base: string; head?: string; only?: string }>();
try {
  // npm runs scripts in the package's folder, and tells where it was called from.
  const folder = resolve(process.env.INIT_CWD ?? ".", program.args[0] ?? "");
  const names = readdirSync(folder).filter(
    (name) => new RegExp(only).test(name) && statSync(join(folder, name)).isDirectory(),
  );
  if (head === undefined) await buildDist({ declarations: false });
  const [before, after] = [buildRevision(base), head === undefined ? repositoryRoot : buildRevision(head)];
  let changed = 0;
  for (const name of names.sort()) {
    const changes = changesBetween(reportOn(before, join(folder, name)), reportOn(after, join(folder, name)));
    if (changes.length > 0) console.log([name, ...changes].join("\n  "));
    changed += Math.sign(changes.length);
  }
  console.log(`${changed} of ${names.length} projects changed.`);
} catch (error) {
  console.error(`ecosystem: ${(error as Error).message}`);
  process.exitCode = 2;
}
