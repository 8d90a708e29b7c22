// @module-tag processes
import { appendFileSync, existsSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { cli, start } from "../support/cli.js";
import { linesIn, probe, unitsIn, until, upTo } from "./probe.js";

test("a run that is interrupted, killed and then failed by its plug-in ends as an unbroken one", async () => {
  const plugin = probe();
  const log = plugin.beside("log.jsonl");
  const unbroken = await cli(...plugin.command(10), "--jobs", 1);
  expect(unbroken.status, unbroken.stderr).toBe(0);
  const command = [...plugin.command(10), "--jobs", 1, "--log", log, "--resume"];
  const startAndHang = async (more, total) => {
    plugin.reset();
    plugin.after(more, "hold");
    const run = start(...command);
    onTestFinished(() => void run.child.kill("SIGKILL"));
    await until(() => plugin.begun().length > more && unitsIn(log).length === total);
    return run;
  };

  const interrupted = await startAndHang(2, 2);
  interrupted.child.kill("SIGINT");
  expect(await interrupted.finished).toMatchObject({ status: 130, stdout: "" });

  const killed = await startAndHang(3, 5);
  if (process.platform === "linux")
    expect(await cli(...command)).toMatchObject({ status: 2, stderr: expect.stringMatching(/Another run/) });
  killed.child.kill("SIGKILL");
  await killed.finished;
  appendFileSync(log, '{"type":"episode","mechanism":"even:pro');

  plugin.reset();
  plugin.after(2, "fail");
  expect(await cli(...command)).toMatchObject({ status: 3, stderr: expect.stringMatching(/out of order/) });
  expect(unitsIn(log)).toEqual(upTo(7));

  plugin.reset();
  expect(await cli(...command)).toMatchObject({ status: 0, stdout: unbroken.stdout });
  expect(plugin.begun()).toHaveLength(3);
  expect(unitsIn(log)).toEqual(upTo(10));
  // Only the flags that a page shows say where the plug-in lies.
  const [{ extensions, ...header }, ...rest] = linesIn(log).map((line) => JSON.parse(line));
  expect(extensions).toContain(plugin.file);
  expect(JSON.stringify([header, rest])).not.toContain(plugin.beside(""));
}, 300_000);

const QUICK = ["run", "example-2", "--effort", "none", "--jobs", 1];

test("a closed pipe is quiet", async () => {
  const run = start(...QUICK, "--json");
  run.child.stdout.destroy();
  expect(await run.finished).toMatchObject({ status: 0, stderr: "" });
});

test.skipIf(!existsSync("/dev/full"))("a full disk is said at once", async () => {
  expect(await cli(...QUICK, "--log", "/dev/full")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/the disk is full/),
  });
});
