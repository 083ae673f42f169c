import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

/** The bundle of `check-main.ts`, next to the command's. */
export const CHECK_SCRIPT = "check.js";

/** What such a script evaluates to. */
type Main = (require: NodeJS.Require, scriptUrl: string) => void;

/** V8 refuses the bytecode of another V8, but not that of another Node with the same one, so the name tells. */
export function bytecodePath(script: string): string {
  return `${script}.${process.version}-${process.platform}-${process.arch}.bytecode`;
}

/** Runs a script from the bytecode that the build made of it, or from its text where that does not suit this Node. */
export function runPrecompiled(url: URL): void {
  const filename = fileURLToPath(url);
  const bytecode = bytecodePath(filename);
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  const main = new Script(readFileSync(filename, "utf8"), { filename, cachedData }).runInThisContext() as Main;
  main(createRequire(url), url.href);
}
