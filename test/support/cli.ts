import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** For files that the tests of one file share. It is made before them, and removed after. */
export const folder = join(tmpdir(), `sama-arena-${process.pid}`);

/** Starts the built command line. `finished` gives its exit status and output. */
export const start = (...args) => startIn(undefined, ...args);

/** The same, with another working folder. */
export function startIn(cwd, ...args) {
  const stdio = ["ignore", "pipe", "pipe"];
  const child = spawn(process.execPath, [MAIN, ...args.map(String)], { cwd, stdio });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const finished = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  return { child, output, finished };
}

export const cli = (...args) => start(...args).finished;

/** A path in a folder that is removed after the test. With `content`, the file is written too. */
export function scratch(name, content?) {
  const folder = mkdtempSync(join(tmpdir(), "sama-arena-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}
