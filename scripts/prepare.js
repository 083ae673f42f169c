import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

const { npm_execpath: npm, npm_config_global_prefix: prefix = "", npm_package_name: name = "" } = process.env;
const clone = realpathSync(new URL("..", import.meta.url));

// npm runs this without the build's packages for `npm pack` in a fresh clone, and for a global install.
if (!existsSync(join(clone, "node_modules/esbuild"))) {
  const here = ["--prefix=.", "--global=false", "--location=project", "--dry-run=false"];
  const flags = ["--ignore-scripts", "--include=dev", "--no-audit", "--no-fund"];
  // `npm pack` prints the tarball's name on stdout, so the log goes to stderr.
  execFileSync(process.execPath, [npm, "ci", ...here, ...flags], { cwd: clone, stdio: ["ignore", 2, 2] });
}
await import("./build.js");

// For `npm install --global git+URL`, npm puts a link to its temporary clone where the package is to be unpacked,
// and later deletes the clone. The empty folder that was there must come back.
const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
if (basename(clone).startsWith("git-clone") && existsSync(installed) && realpathSync(installed) === clone) {
  unlinkSync(installed);
  mkdirSync(installed);
}
