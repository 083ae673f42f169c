import { spawnSync } from "node:child_process";
import { join, relative } from "node:path";
import { buildSync } from "esbuild";
import { repositoryRoot } from "../scripts/build/revision.ts";
import { discover } from "../src/project/files/discover.ts";
import type { Contender } from "./measure.ts";

export function relayLint(cwd: string, name = "relay-lint", checkout = repositoryRoot): Contender {
  return {
    name,
    command: [process.execPath, join(checkout, "bin/relay-lint.js"), "check", "."],
    cwd,
    highestStatus: 1,
  };
}

/** Compiled beforehand, so that its time holds no TypeScript loader. */
function compileFloor(): string {
  const outfile = join(repositoryRoot, ".cache/bench/floor.mjs");
  buildSync({ entryPoints: [join(repositoryRoot, "bench/floor.ts")], outfile, format: "esm" });
  return outfile;
}

function ask(python: string, code: string): string | undefined {
  const { status, stdout } = spawnSync(python, ["-c", code], { encoding: "utf8" });
  if (status === 0) return stdout.trim();
  console.error(`Left out a baseline: ${python} cannot run \`${code}\`.`);
  return undefined;
}

/** Those that this Python can run. Each gets the `.py` files that relay-lint finds. `module` is imported, and so run. */
export function baselines(python: string, cwd: string, module: string | undefined): Contender[] {
  const found = discover([cwd], cwd, () => false).files;
  const files = found.filter((path) => path.endsWith(".py")).map((path) => relative(cwd, path));
  if (files.length === 0) throw new Error(`there is no Python file in ${cwd}`);
  const contenders: Contender[] = [
    { name: "floor", command: [process.execPath, compileFloor(), ...files], cwd, highestStatus: 0 },
  ];
  if (ask(python, "import pyflakes") !== undefined) {
    contenders.push({ name: "pyflakes", command: [python, "-m", "pyflakes", ...files], cwd, highestStatus: 1 });
  }
  const ruff = ask(python, "from ruff.__main__ import find_ruff_bin; print(find_ruff_bin())");
  if (ruff) {
    contenders.push({
      name: "ruff",
      command: [ruff, "check", "--isolated", "--no-cache", ...files],
      cwd,
      highestStatus: 1,
    });
  }
  if (module && ask(python, "import dash") !== undefined) {
    contenders.push({ name: "import in Python", command: [python, "-Bc", `import ${module}`], cwd, highestStatus: 0 });
  }
  return contenders;
}
