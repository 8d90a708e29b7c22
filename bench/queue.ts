/**
 * `queue`: a default audit and one play of a real log, then time and memory as made-up logs grow. SAMA_BENCH_LOG holds
 * the path of the real log. Without it, that part is left out.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadSite } from "../dist/queue/input/load.js";
import { ASSUMED_POLICY } from "../dist/queue/input/settings.js";
import { play, shaken } from "../dist/queue/play.js";
import { builtInSchedulers } from "../dist/queue/schedulers.js";
import { sum, times } from "../dist/support/arrays.js";
import { stream } from "../dist/support/random.js";
import { cpuMs, MAIN, printTable } from "./measure.js";

const CAPACITY = 1024;
/** The mean of size × run time, for the sizes 1, 2, 4 … 64 and a mean run of 3,000 s. */
const MEAN_AREA = (127 / 7) * 3000;

/** In the form that the docs ask for, with 300 users in 30 accounts. */
function writeLog(file: string, jobs: number, load: number): void {
  const random = stream("bench queue");
  const stamp = (seconds: number): string => new Date(1000 * seconds).toISOString().slice(0, 19);
  const length = (seconds: number): string => `${Math.floor(seconds / 86_400)}-${stamp(seconds).slice(11)}`;
  writeFileSync(
    file,
    "JobID|User|Account|Partition|Submit|Eligible|Start|Elapsed|Timelimit|AllocTRES|ReqTRES|State\n",
  );
  let now = 1.7e9;
  for (let first = 0; first < jobs; first += 1000) {
    const rows = times(1000, (k) => {
      const [size, user] = [2 ** Math.floor(7 * random()), Math.floor(300 * random() ** 2)];
      const run = Math.ceil(-3000 * Math.log(1 - random()));
      const limit = 900 * Math.ceil((run * (1 + 3 * random())) / 900);
      now -= (Math.log(1 - random()) * MEAN_AREA) / CAPACITY / load;
      const [time, tres] = [stamp(now), `billing=${size},cpu=${size},mem=${4 * size}G,node=1`];
      const owner = `user${user}|account${user % 30}`;
      return `${first + k}|${owner}|main|${time}|${time}|${time}|${length(run)}|${length(limit)}|${tres}|${tres}|COMPLETED\n`;
    });
    appendFileSync(file, rows.join(""));
  }
}

/** The resident memory of a process and its children, in megabytes. */
function treeMegabytes(pid: number): number {
  const read = (id: number | string, name: string): string[] => {
    try {
      return readFileSync(`/proc/${id}/${name}`, "utf8").trim().split(" ");
    } catch {
      return [];
    }
  };
  const ids = [pid, ...read(pid, `task/${pid}/children`).filter(Boolean)];
  return sum(ids.map((id) => (Number(read(id, "statm")[1] ?? 0) * 4096) / 1e6));
}

/** Of a whole command on two processes. */
async function measure(...words: string[]): Promise<{ clock: number; cpu: number; megabytes: number }> {
  const [start, cpuStart] = [performance.now(), cpuMs("self", "children")];
  const child = spawn(process.execPath, [MAIN, "queue", ...words, "--jobs", "2", "--json"], {
    stdio: "ignore",
  });
  let megabytes = 0;
  const timer = setInterval(() => {
    megabytes = Math.max(megabytes, treeMegabytes(child.pid as number));
  }, 50);
  const [status] = await once(child, "close");
  clearInterval(timer);
  if (status !== 0) throw new Error(`queue ${words.join(" ")} exited with status ${status}.`);
  return {
    clock: (performance.now() - start) / 1000,
    cpu: (cpuMs("self", "children") - cpuStart) / 1000,
    megabytes,
  };
}

/** The median seconds of shaking and playing a log, in this process. */
async function playSeconds(file: string, capacity: number | undefined, repeats: number): Promise<number> {
  const { site } = await loadSite(file, { capacity });
  const seconds = times(repeats, (copy) => {
    const start = performance.now();
    play(site, ASSUMED_POLICY, builtInSchedulers[0], shaken(site, stream(copy)));
    return (performance.now() - start) / 1000;
  });
  return seconds.sort((a, b) => a - b)[repeats >> 1];
}

const real = process.env.SAMA_BENCH_LOG;
if (real)
  printTable(
    ["real log", "seconds"],
    ["a default audit, on the clock", (await measure(real)).clock],
    ["one play", await playSeconds(real, undefined, 21)],
  );

const folder = mkdtempSync(join(tmpdir(), "sama-arena-"));
try {
  const rows = [];
  for (const [load, smaller] of [
    [0.85, 100_000],
    [1.5, 10_000],
  ]) {
    let before: number[] = [];
    for (const jobs of [smaller, 10 * smaller]) {
      const file = join(folder, `${load}-${jobs}.txt`);
      writeLog(file, jobs, load);
      const { cpu, megabytes } = await measure(file, "--capacity", String(CAPACITY), "--effort", "none");
      const seconds = [await playSeconds(file, CAPACITY, 3), cpu];
      const growth = (k: number): number | string => (before.length > 0 ? seconds[k] / before[k] : "");
      rows.push([load, String(jobs), seconds[0], growth(0), cpu, growth(1), megabytes]);
      before = seconds;
    }
  }
  printTable(
    ["load", "jobs", "one play, s", "times", "--effort none, CPU s", "times", "peak MB in all"],
    ...rows,
  );
} finally {
  rmSync(folder, { recursive: true });
}
