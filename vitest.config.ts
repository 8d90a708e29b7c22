import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 120_000,
    // The built code runs as it is, several times faster than through the test transform.
    server: { deps: { external: [/\/dist\//] } },
  },
});
