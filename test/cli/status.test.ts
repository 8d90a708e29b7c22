// @module-tag processes
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { cli, scratch, start } from "../support/cli.js";

afterEach(() => vi.unstubAllEnvs());

const plugin = (code) =>
  scratch(
    "mine.js",
    `import { defineOneShot } from "sama-arena";
     export default defineOneShot("mine", async () => {
       ${code}
       await new Promise((resolve) => setTimeout(resolve, 100));
       return ({ demands }) => demands.map((row) => row.map(() => 0));
     });`,
  );

test("without native addons, ExS-Net fails with the cause and the remedy", async () => {
  vi.stubEnv("NODE_OPTIONS", "--no-addons");
  for (const command of [
    ["audit", "paper-2x2", "--mechanism", "sama:exs-net", "--max-gain", 1],
    ["train", "paper-2x2", "--out", scratch("model.onnx")],
  ]) {
    const { status, stderr } = await cli(...command);
    expect(stderr).toMatch(/^error: ExS-Net needs onnxruntime.*addons is disabled.*glibc.*\n$/);
    expect(status).toBe(3);
  }
});

test.each([
  ["setTimeout(() => process.exit(1));", 3],
  ["setTimeout(() => process.exit(0));", 3],
  ["setTimeout(() => { throw null; });", 3],
  ["setTimeout(() => Promise.reject(new Error('late')));", 3],
  ["process.exitCode = 1;", 0],
])("a plug-in with %s ends the command with status %i", async (code, expected) => {
  const { status, stderr } = await cli(
    "run",
    "example-2",
    "--mechanism",
    "even:mine",
    "--effort",
    "none",
    "--plugin",
    plugin(code),
  );
  expect(stderr).toMatch(expected ? /^error: Plug-in mine failed .*\n$/m : /^$/);
  expect(status).toBe(expected);
});

test("a package that cannot be imported is a failed run", () => {
  const root = dirname(scratch("package.json", '{"type":"module"}'));
  cpSync("dist", join(root, "dist"), { recursive: true });
  const { status, stderr } = spawnSync(process.execPath, [join(root, "dist/cli/main.js"), "list"]);
  expect(String(stderr)).toMatch(/^error: .*commander.*\n$/);
  expect(status).toBe(3);
});

test.each([
  [[], 0],
  [["--mechanism", "even:max-min"], 1],
])("closed pipes leave the status of replay %j at %i", async (flags, expected) => {
  const { child, finished } = start("replay", "test/fixtures/saved/1/witness.json", ...flags);
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await finished).status).toBe(expected);
});

test.each(["SIGINT", "SIGTERM"])("%s before the work starts gives status 130", async (signal) => {
  // The work cannot start until the plug-in has loaded, which it never does.
  const slow = scratch("slow.js", 'console.log("loading"); await new Promise(() => {});');
  const { child, finished } = start("run", "example-2", "--plugin", slow, "--timeout", 100);
  await once(child.stderr, "data");
  child.kill(signal);
  expect(await finished).toEqual({ status: 130, stdout: "", stderr: "loading\n" });
});

test.skipIf(process.platform === "win32")("a signal ends a command that waits on a silent pipe", async () => {
  const pipe = scratch("trace.csv");
  spawnSync("mkfifo", [pipe]);
  const { child, finished } = start("run", pipe);
  // A pipe opens for writing only once the command has opened it to read.
  const writer = await open(pipe, "w");
  child.kill("SIGTERM");
  await finished.finally(() => writer.close());
  expect(child.signalCode).toBe("SIGTERM");
});
