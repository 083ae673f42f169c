import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { readFiles } from "../../support/files.ts";

const installed = fileURLToPath(new URL("../../../.cache/editors/bin", import.meta.url));

/** code-server needs the Node that is installed beside it. */
export const EDITOR_PATH = [process.env.RELAY_LINT_EDITORS ?? installed, process.env.PATH].join(delimiter);

export function findEditor(name: string): string {
  const path = EDITOR_PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find((each) => existsSync(each));
  if (!path) throw new Error(`This test needs ${name}: on PATH, in RELAY_LINT_EDITORS, or where .ci/run installs it.`);
  return path;
}

export const SHOP = readFiles(fileURLToPath(new URL("../../editor/shop", import.meta.url)));
