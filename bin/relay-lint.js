#!/usr/bin/env node
import { existsSync } from "node:fs";

const bundle = new URL("../dist/cli.js", import.meta.url);
if (existsSync(bundle)) {
  await import(bundle.href);
} else {
  console.error("relay-lint: this checkout is not built. Run `npm ci`, or `npm run build`.");
  process.exitCode = 2;
}
