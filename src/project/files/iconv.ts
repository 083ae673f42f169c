import type Iconv from "iconv-lite";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";

/** The build puts the package in a bundle of this name, next to the command's. */
export const ICONV_BUNDLE = "iconv-lite.cjs";

/** Its tables are a third of the command, and only files that are not UTF-8 need them. */
export function iconv(): typeof Iconv {
  const isBundled = existsSync(new URL(ICONV_BUNDLE, import.meta.url));
  return createRequire(import.meta.url)(isBundled ? `./${ICONV_BUNDLE}` : "iconv-lite") as typeof Iconv;
}
