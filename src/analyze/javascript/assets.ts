import { cachedByObject } from "../../base/cached.ts";
import type { SourceFile, SourceHost } from "../../text/source.ts";
import { type ParseFailure, parseJavaScript, type Script } from "./script.ts";

export interface AssetScript extends Script {
  readonly file: SourceFile;
  readonly failure: ParseFailure | undefined;
  /** It has `import` or `export`, which a `.js` asset may not. `program` is then the module. */
  readonly isModule: boolean;
}

/** No one writes more by hand, and parsing it would take longer than the rest of a small run. */
const MAX_OWN_SCRIPT_LENGTH = 300_000;
const MINIFIED_LINE_LENGTH = 300;

const VENDORED_PATH = /[.-](min|bundle|chunk|umd)\.m?js$|\/(node_modules|bower_components|vendors?|third[-_]?party)\//i;
const VENDORED_HEADER = /^\s*\/\*!|@license|@preserve|@generated|webpackBootstrap|^version https:\/\/git-lfs/;

function looksVendored({ text }: SourceFile): boolean {
  if (text.length > MAX_OWN_SCRIPT_LENGTH || VENDORED_HEADER.test(text.slice(0, 500))) return true;
  return text.length > MINIFIED_LINE_LENGTH * (text.split("\n").length + 2);
}

function parseAsset(file: SourceFile): AssetScript {
  const sourceType = file.path.endsWith(".mjs") ? "module" : "script";
  const { program, failure } = parseJavaScript(file.text, { sourceType });
  const module = failure && parseJavaScript(file.text, { sourceType: "module" }).program;
  return {
    file,
    text: file.text,
    program: program ?? module,
    failure,
    isModule: sourceType === "module" || module !== undefined,
    unknowns: new Map(),
    locate: ({ start, end }) => ({ file, start, end }),
  };
}

const scriptIn = cachedByObject((file: SourceFile) => (looksVendored(file) ? undefined : parseAsset(file)));

/** `undefined` for what is vendored, minified or unreadable. */
export function readOwnAsset(host: SourceHost, assetsFolder: string, path: string): AssetScript | undefined {
  const file = VENDORED_PATH.test(path.slice(assetsFolder.length)) ? undefined : host.read(path);
  return file && scriptIn(file);
}
