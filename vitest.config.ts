import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    tags: [
      { name: "processes", description: "Starts the command line, workers or other programs" },
      { name: "search", description: "Measures the strength of a search, with many trials" },
    ],
    setupFiles: ["test/setup.ts"],
    // Tests import the built code, which runs several times faster than it would through the test transform.
    server: { deps: { external: [/\/dist\//] } },
    isolate: false,
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
  },
});
