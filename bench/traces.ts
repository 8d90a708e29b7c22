/** Loading a trace of 500,000 rows against one of 50,000. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { times } from "../dist/support/arrays.js";
import { shuffle, stream } from "../dist/support/random.js";

const SIZES = [50_000, 500_000];
const [AGENTS, RESOURCES] = [50, 4];
const REPEATS = 3;

/** Runs in a fresh process each time, and counts from after the imports. */
const PROBE = `
  const { loadScenario } = await import(process.argv[1] + "load/load.js");
  await import(process.argv[1] + "load/trace.js");
  const [cpu, memory] = [process.cpuUsage(), process.memoryUsage.rss()];
  const { episodes } = await loadScenario(process.argv[2], { trace: { window: 25 } });
  const { user, system } = process.cpuUsage(cpu);
  const megabytes = (process.resourceUsage().maxRSS * 1024 - memory) / 1e6;
  console.log(JSON.stringify({ episodes, seconds: (user + system) / 1e6, megabytes }));`;

interface Cost {
  episodes: number;
  seconds: number;
  megabytes: number;
}

function traceOf(rows: number): string {
  const random = stream("traces", rows);
  const lines = times(rows, (row) => {
    const hour = new Date(Date.UTC(2024, 0, 1, Math.floor(row / (AGENTS * RESOURCES)))).toISOString();
    const agent = Math.floor(row / RESOURCES) % AGENTS;
    return `${hour},team ${agent},kind ${row % RESOURCES},${(1000 * random()).toFixed(2)}`;
  });
  return ["time,team,resource,quantity", ...shuffle(random, lines), ""].join("\n");
}

/** The fastest of a few loads. */
function costOf(file: string): Cost {
  const modules = new URL("../dist/scenario/", import.meta.url).href;
  const load = (): Cost =>
    JSON.parse(
      execFileSync(process.execPath, ["--input-type=module", "-e", PROBE, modules, file]).toString(),
    );
  return times(REPEATS, load).sort((a, b) => a.seconds - b.seconds)[0];
}

const folder = mkdtempSync(join(tmpdir(), "sama-arena-"));
try {
  const [small, large] = SIZES.map((rows) => {
    const file = join(folder, `${rows}.csv`);
    writeFileSync(file, traceOf(rows));
    const cost = costOf(file);
    const { episodes, seconds, megabytes } = cost;
    console.log(
      `${rows} rows, ${episodes} episodes: ${seconds.toFixed(2)} s of CPU, ${megabytes.toFixed(0)} MB at the peak`,
    );
    return cost;
  });
  const ratio = (key: keyof Cost): string => (large[key] / small[key]).toFixed(1);
  console.log(
    `Ten times the rows take ${ratio("seconds")} times the time and ${ratio("megabytes")} times the memory.`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
