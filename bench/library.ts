import type * as Library from "../src/index.ts";

/** As it was last built: the source imports files that only the bundler can load. */
export function loadLibrary(): Promise<typeof Library> {
  return import(new URL("../dist/index.js", import.meta.url).href) as Promise<typeof Library>;
}
