// npm runs this without the build's packages for `npm pack` in a fresh clone, and for a global install.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync(new URL("../node_modules/esbuild", import.meta.url))) {
  const flags = [
    "--global=false",
    "--location=project",
    "--ignore-scripts",
    "--include=dev",
    "--no-audit",
    "--no-fund",
  ];
  // `npm pack` prints the tarball's name on stdout, so the log goes to stderr.
  execFileSync(process.execPath, [process.env.npm_execpath, "ci", "--prefix=.", "--dry-run=false", ...flags], {
    stdio: ["ignore", 2, 2],
  });
}
await import("./build.js");
