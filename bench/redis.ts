/**
 * What the Redis queue adds to the cost of a unit, in CPU time. It starts `redis-server` on loopback, and reads
 * Linux's /proc.
 */

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { fingerprintOf } from "../dist/plugins/fingerprint.js";
import { BARRIER } from "../dist/runner/job.js";
import { Pool } from "../dist/runner/pool/pool.js";
import { RedisRunner } from "../dist/runner/redis/runner.js";
import { type Runner, resultOf, type Unit } from "../dist/runner/task.js";
import { times } from "../dist/support/arrays.js";
import { auditJob, perform } from "../test/support/jobs.js";
import { cpuMs, MAIN } from "./measure.js";

const [WARM_UP, UNITS, IN_HAND] = [1000, 2000, 16];
const REAL_UNITS = 10;
/** Milliseconds of CPU that each process spends on a unit, once warm. */
async function costOf(runner: Runner, unit: Unit, pids: (number | undefined)[]): Promise<number[]> {
  const repeat = async (count: number): Promise<void> => {
    const lane = async (): Promise<void> => {
      while (count-- > 0) await resultOf(runner, unit);
    };
    await Promise.all(times(IN_HAND, lane));
  };
  try {
    await repeat(WARM_UP);
    const before = pids.map((pid) => cpuMs(pid));
    await repeat(UNITS);
    return pids.map((pid, index) => (cpuMs(pid) - before[index]) / UNITS);
  } finally {
    await runner.close();
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

function ready(child: ChildProcess): Promise<void> {
  return new Promise((resolve, reject) => {
    for (const output of [child.stdout, child.stderr])
      output?.on("data", (text) => /Ready to accept|Serving/.test(String(text)) && resolve());
    child.on("error", reject).on("exit", () => reject(new Error(`${child.spawnfile} ended early.`)));
  });
}

const job = await auditJob("paper-2x2-dense", { mechanisms: ["sama:pf"], episodes: REAL_UNITS + 1 });
const audits = [...job.units()].filter((unit) => unit !== BARRIER && unit.task === "audit");
const entries = await perform(audits[0]);
const before = cpuMs();
for (const unit of audits.slice(1)) await perform(unit);
const work = (cpuMs() - before) / REAL_UNITS;

// A real unit and a reply of the real size, with almost no search between them.
const light = { ...audits[0], rules: { ...audits[0].rules, method: "random" as const, trials: 1 } };
const port = await freePort();
const url = `redis://127.0.0.1:${port}`;
const redis = spawn("redis-server", ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""], {
  cwd: tmpdir(),
});
let worker: ChildProcess | undefined;
try {
  await ready(redis);
  worker = spawn(process.execPath, [MAIN, "worker", "--redis", url, "--jobs", "1"]);
  await ready(worker);
  const [local] = await costOf(new Pool({}, 1), light, [process.pid]);
  const runner = await RedisRunner.open(url, fingerprintOf({}), () => {});
  const [inRun, inRedis, inWorker] = await costOf(runner, light, [process.pid, redis.pid, worker.pid]);
  const ms = (value: number): string => `${value.toFixed(2)} ms`;
  const total = inRun + inRedis + inWorker;
  const bytes = [audits[0], entries].map((value) => JSON.stringify(value).length);
  console.log(
    `A unit of a standard 2x2 audit: ${ms(work)} of work, ${bytes[0]} bytes out and ${bytes[1]} back.`,
  );
  console.log(`The local pool adds ${ms(local)} in the run.`);
  console.log(
    `The queue adds ${ms(total)}, or ${((100 * total) / work).toFixed(1)}%: ` +
      `${ms(inRun)} in the run, ${ms(inRedis)} in Redis and ${ms(inWorker)} in the worker.`,
  );
  console.log(
    `Estimate, not measured: at half a core each, one Redis could feed ${Math.floor(work / inRedis / 2)} ` +
      `worker processes with such units, and one run ${Math.floor(work / inRun / 2)}.`,
  );
} finally {
  worker?.kill();
  redis.kill();
}
