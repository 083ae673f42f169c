import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";

export const wasmFiles = {
  runtime: "web-tree-sitter/web-tree-sitter.wasm",
  grammar: "tree-sitter-python/tree-sitter-python.wasm",
} as const;

/** The build copies these files next to the bundle. Run from source, they are in their packages. */
export function readWasm(specifier: string): Uint8Array<ArrayBuffer> {
  const copy = new URL(posix.basename(specifier), import.meta.url);
  return readFileSync(existsSync(copy) ? copy : createRequire(import.meta.url).resolve(specifier));
}
