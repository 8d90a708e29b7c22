import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These start and kill many real processes, which takes as long as all the rest. */
const PROCESSES = ["test/arena/work/{kill,pool}.test.ts", "test/arena/check/*.test.ts"];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: "core", include: ["test/**/*.test.ts"], exclude: PROCESSES } },
      { extends: true, test: { name: "processes", include: PROCESSES } },
    ],
    setupFiles: ["test/setup.ts"],
    // The built code runs as it is, several times faster than through the test transform.
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
  },
});
