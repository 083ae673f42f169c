import { defineConfig, type Plugin } from "vitest/config";
import { bundleForBrowser } from "./scripts/build/text-imports.ts";

/** Vite knows `?raw` already. */
export const bundleImports: Plugin = {
  name: "bundle-imports",
  enforce: "pre",
  async load(id) {
    if (!id.endsWith("?bundle")) return undefined;
    return `export default ${JSON.stringify(await bundleForBrowser(id.slice(0, -"?bundle".length)))};`;
  },
};

export default defineConfig({
  plugins: [bundleImports],
  cacheDir: ".cache/vite",
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/live/**"],
    globalSetup: "test/support/build-once.ts",
    // Without this, a stylesheet imported with `?raw` is empty.
    css: true,
    isolate: false,
    maxWorkers: 2,
    testTimeout: 60_000,
  },
});
