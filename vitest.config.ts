import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    tags: [
      { name: "processes", description: "Starts the command line, workers, threads or other programs" },
      {
        name: "search",
        description: "Makes many trials, in a search or on random inputs, or works on huge data",
      },
    ],
    setupFiles: ["test/setup.ts"],
    // Tests import the built code, which runs several times faster than it would through the test transform.
    server: { deps: { external: [/\/dist\//] } },
    isolate: false,
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
  },
});
