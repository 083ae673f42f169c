import { defineConfig } from "vitest/config";
import { bundleImports } from "./vitest.config.ts";

export default defineConfig({
  plugins: [bundleImports],
  cacheDir: ".cache/vite",
  test: {
    include: ["test/live/**/*.test.ts"],
    globalSetup: "test/support/build-once.ts",
    css: true,
    fileParallelism: false,
    testTimeout: 180_000,
    // Hooks create Python environments.
    hookTimeout: 600_000,
  },
});
