import childProcess from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import fc from "fast-check";
import { afterAll, beforeEach } from "vitest";
import { folder } from "./support/cli.js";

fc.configureGlobal({ seed: 1 });

mkdirSync(folder, { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

// A worker takes longer to start than a hundred quick tests take to run, so only the slow tier may start one.
beforeEach(({ task }) => {
  if (task.tags?.length) return;
  const { fork } = childProcess;
  const forkWith = (replacement) => {
    childProcess.fork = replacement;
    syncBuiltinESMExports();
  };
  forkWith(() => {
    throw new Error("A quick test started a worker. Tag it `processes`, or give it the options IN_PROCESS.");
  });
  return () => forkWith(fork);
});
