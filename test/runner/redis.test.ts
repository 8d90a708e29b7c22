// @module-tag processes
import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { fingerprintOf } from "../../dist/plugins/fingerprint.js";
import { RedisRunner } from "../../dist/runner/redis/runner.js";
import { resultOf } from "../../dist/runner/task.js";
import { cli, scratch, start } from "../support/cli.js";
import { probe, unitsIn, until, upTo } from "./probe.js";

const url = process.env.SAMA_TEST_REDIS;

function begin(...args) {
  const started = start(...args);
  onTestFinished(async () => {
    started.child.kill("SIGKILL");
    await started.finished;
  });
  return { ...started, says: (pattern) => until(() => pattern.test(started.output.stderr)) };
}

const worker = (...flags) => begin("worker", "--redis", url, "--jobs", 1, "--timeout", 600, ...flags);

/** A way to Redis that can be cut. */
async function relay() {
  const target = new URL(url);
  const sockets = new Set();
  const server = createServer((near) => {
    const far = connect(Number(target.port), target.hostname);
    for (const socket of [near, far]) sockets.add(socket.on("error", () => {}));
    near.pipe(far).pipe(near);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  const close = () => {
    server.close();
    cut();
  };
  onTestFinished(close);
  return {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${server.address().port}` }).href,
    cut,
    close,
  };
}

describe.skipIf(!url)("with Redis", { timeout: 300_000 }, () => {
  let redis;
  beforeAll(() => {
    redis = new Redis(url);
  });
  // The test's workers are still running.
  afterEach(async () => expect(await redis.keys("sama-arena*")).toEqual([]));
  afterAll(() => redis.disconnect());

  test("one worker is killed, one leaves and one joins, and the bytes are those of a local run", async () => {
    const plugin = probe();
    const log = plugin.beside("log.jsonl");
    const local = await cli(...plugin.command(8), "--jobs", 1);
    plugin.reset();
    plugin.after(2, "hold");
    const run = begin(...plugin.command(8), "--redis", url, "--log", log);
    await run.says(/No workers are serving this run/);
    const [killed, leaving] = [worker("--plugin", plugin.file), worker("--plugin", plugin.file)];
    await until(() => plugin.begun().length === 4);
    expect(new Set(plugin.begun().slice(2))).toEqual(new Set([killed.child.pid, leaving.child.pid]));
    killed.child.kill("SIGKILL");
    leaving.child.kill("SIGTERM");
    expect((await leaving.finished).status).toBe(130);
    plugin.release();
    worker("--plugin", scratch("copy.mjs", readFileSync(plugin.file)));
    expect(await run.finished).toMatchObject({ status: 0, stdout: local.stdout });
    expect(unitsIn(log)).toEqual(upTo(8));
    expect(plugin.begun()).toHaveLength(8 + 2);
  });

  test("a worker that freezes and then finishes a unit already done again changes nothing", async () => {
    const plugin = probe();
    const log = plugin.beside("log.jsonl");
    const local = await cli(...plugin.command(3), "--jobs", 1);
    plugin.reset();
    plugin.after(0, "hold");
    const frozen = worker("--plugin", plugin.file);
    const run = begin(...plugin.command(3), "--redis", url, "--log", log);
    await until(() => plugin.begun().length === 1);
    frozen.child.kill("SIGSTOP");
    plugin.release();
    worker("--plugin", plugin.file);
    await until(() => plugin.begun().length === 3 + 1);
    frozen.child.kill("SIGCONT");
    expect(await run.finished).toMatchObject({ status: 0, stdout: local.stdout });
    await frozen.says(/Left run/);
    expect(unitsIn(log)).toEqual(upTo(3));
  });

  test("a killed run resumes, outlasts cut connections, and its keys are removed", async () => {
    const plugin = probe();
    const log = plugin.beside("log.jsonl");
    const local = await cli(...plugin.command(6), "--jobs", 1);
    const way = await relay();
    const command = [...plugin.command(6), "--redis", way.url, "--log", log, "--resume"];
    plugin.reset();
    plugin.after(2, "hold");
    const serving = worker("--redis", way.url, "--plugin", plugin.file);
    const killed = begin(...command);
    await until(() => unitsIn(log).length === 2 && plugin.begun().length === 3);
    killed.child.kill("SIGKILL");
    await serving.says(/Left run/);
    expect(await redis.keys("sama-arena*")).toEqual([]);
    const resumed = begin(...command);
    await until(() => plugin.begun().length === 4);
    way.cut();
    await Promise.all([resumed.says(/Lost Redis/), serving.says(/Lost Redis/)]);
    plugin.release();
    expect(await resumed.finished).toMatchObject({ status: 0, stdout: local.stdout });
    expect(unitsIn(log)).toEqual(upTo(6));
    expect(plugin.begun()).toHaveLength(6 + 2);
  });

  test("runs of each kind share one Redis and one worker", async () => {
    const shared = ["paper-2x2", "--episodes", 2, "--effort", "quick", "--mechanism", "sama:pf", "--json"];
    const commands = [
      ["audit", ...shared, "--hunt"],
      ["sweep", ...shared, "--vary", "alpha=0.25:0.5:0.25"],
      ["tournament", ...shared],
      ["reproduce", ...shared.slice(1), "--html", scratch("page.html")],
    ];
    worker();
    const spread = await Promise.all(commands.map((command) => begin(...command, "--redis", url).finished));
    expect(spread.map(({ stderr }) => stderr).join("")).not.toContain("error");
    for (const [index, command] of commands.entries())
      expect(spread[index]).toMatchObject({ status: 0, stdout: (await cli(...command, "--jobs", 1)).stdout });
  });

  test("a worker refuses a run with another plug-in, and both say why", async () => {
    const [ours, theirs] = [probe(), probe()];
    appendFileSync(theirs.file, "// changed");
    const serving = worker("--plugin", theirs.file);
    const run = begin(...ours.command(2), "--redis", url);
    await run.says(/refuses this run: plug-in probe.mjs has different content/);
    await run.says(/No workers are serving this run/);
    await serving.says(/Refused run .* different content/);
    run.child.kill("SIGINT");
    expect((await run.finished).status).toBe(130);
    expect([ours.begun(), theirs.begun()]).toEqual([[], []]);
  });

  test("a proof has the bytes of a local one", async () => {
    const command = [
      "prove",
      "unit-cluster",
      "--every-instance",
      "--mechanism",
      "fair-share:max-min",
      "--json",
    ];
    const local = await cli(...command);
    worker();
    expect(await begin(...command, "--redis", url).finished).toMatchObject({
      status: 0,
      stdout: local.stdout,
    });
    expect(JSON.parse(local.stdout).results[0].worst.ratio).toBeCloseTo(9 / 8, 6);
  });

  test("a worker outlasts bad jobs", async () => {
    const serving = worker();
    const runner = await RedisRunner.open(url, fingerprintOf({}), () => {});
    try {
      const [run] = await redis.hkeys("sama-arena:runs");
      const queue = new Queue(run, { connection: redis, prefix: "sama-arena", skipMetasUpdate: true });
      const strays = [null, { protocol: 2 }, { protocol: 1, offer: "other", unit: "{}" }];
      const jobs = await Promise.all(strays.map((data) => queue.add("unit", data)));
      await expect(resultOf(runner, { task: "constructor" })).rejects.toThrow(/no task named "constructor"/);
      await expect(resultOf(runner, { task: "audit", mechanism: 1 })).rejects.toThrow(
        /refused: unit.mechanism/,
      );
      for (const { id } of jobs) expect((await queue.getJob(id)).returnvalue).toMatch(/another version/);
      await queue.close();
      expect(serving.child.exitCode).toBeNull();
    } finally {
      await runner.close();
    }
  });

  test("a run gives up on a Redis that stays away", async () => {
    const way = await relay();
    const runner = await RedisRunner.open(way.url, fingerprintOf({}), () => {});
    const result = resultOf(runner, { task: "run" });
    way.close();
    await expect(result).rejects.toThrow(/out of service for 20 s: nothing is listening there/);
    await (await RedisRunner.open(url, fingerprintOf({}), () => {})).close();
  });

  /** The URL of a user with the rights that the manual asks for, and then these changes. */
  async function userWith(...changes) {
    const rights = ["~sama-arena:*", "&sama-arena:*", "+@all", "-@dangerous", ...changes];
    await redis.acl("SETUSER", "limited", "reset", "on", ">hunter2", ...rights);
    onTestFinished(() => redis.acl("DELUSER", "limited"));
    return Object.assign(new URL(url), { username: "limited", password: "hunter2" }).href;
  }
  const BRIEF = ["run", "example-2", "--effort", "none", "--redis"];

  test("a user without the dangerous commands runs and serves with no warning", async () => {
    const limited = await userWith();
    const serving = worker("--redis", limited);
    const { status, stderr } = await begin(...BRIEF, limited).finished;
    expect(status).toBe(0);
    expect(stderr + serving.output.stderr).not.toMatch(/NOPERM|INFO|Lost/);
  });

  test("a user without scripts is refused at the start", async () => {
    const limited = await userWith("-@scripting");
    for (const command of [["worker", "--redis"], BRIEF]) {
      const refused = {
        status: 2,
        stderr: expect.stringMatching(/refuses a command: NOPERM.*needs the rights/),
      };
      expect(await begin(...command, limited).finished).toMatchObject(refused);
    }
  });

  test.each(["evalsha", "rpoplpush"])(
    "a worker that is denied %s stops, and tells the run why",
    async (command) => {
      const serving = worker("--redis", await userWith(`-${command}`));
      const run = begin(...BRIEF, url);
      expect(await serving.finished).toMatchObject({
        status: 3,
        stderr: expect.stringMatching(/refuses a command/),
      });
      await run.says(/refuses this run/);
      run.child.kill("SIGINT");
      await run.finished;
    },
  );

  test("a run that is denied a command stops without trying again", async () => {
    const { status, stderr } = await begin(...BRIEF, await userWith("-xread")).finished;
    expect([status, stderr]).toEqual([3, expect.stringMatching(/refuses a command: NOPERM/)]);
    expect(stderr).not.toContain("Trying again");
  });

  test("a self-signed certificate is said to be one", async () => {
    const [key, cert] = [scratch("key.pem"), scratch("cert.pem")];
    const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost".split(" ");
    execFileSync("openssl", [...request, "-keyout", key, "-out", cert], { stdio: "ignore" });
    const server = createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) });
    onTestFinished(() => void server.close());
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const { stderr } = await cli("worker", "--redis", `rediss://127.0.0.1:${server.address().port}`);
    expect(stderr).toMatch(/certificate that is not trusted.*self.signed.*NODE_EXTRA_CA_CERTS/);
  });

  test("a wrong password is said plainly, and not shown", async () => {
    const wrong = Object.assign(new URL(url), { username: "nobody", password: "hunter2" }).href;
    const { status, stderr } = await cli("worker", "--redis", wrong);
    expect(status).toBe(2);
    expect(stderr).toMatch(/the user name or password is wrong/);
    expect(stderr).not.toContain("hunter2");
  });
});
