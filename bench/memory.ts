/** Peak memory at 1,000,000 episodes against 10,000. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { MAIN } from "./measure.js";

const SIZES = [10_000, 1_000_000];
const COMMAND = "run paper-2x2 --mechanism sama:pf --effort none --jobs 1 --json --resume".split(" ");

/** Loaded into the command and its children. A child may be killed, so it cannot wait for its exit to report. */
const PROBE = `
  import { renameSync, writeFileSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  const file = process.env.PEAKS + "/" + process.pid;
  const report = () => {
    writeFileSync(file + ".part", String(process.resourceUsage().maxRSS));
    renameSync(file + ".part", file);
  };
  if (isMainThread) {
    setInterval(report, 100).unref();
    process.on("exit", report);
  }`;

const folder = mkdtempSync(join(tmpdir(), "sama-arena-"));
const [probe, log] = [join(folder, "probe.mjs"), join(folder, "log.jsonl")];

/** In megabytes. */
function peaksOf(episodes: number): { command: number; child: number } {
  const peaks = mkdtempSync(join(folder, "peaks-"));
  const { pid, status, stderr } = spawnSync(
    process.execPath,
    [MAIN, ...COMMAND, "--episodes", String(episodes), "--log", log],
    { env: { ...process.env, PEAKS: peaks, NODE_OPTIONS: `--import ${pathToFileURL(probe)}` } },
  );
  if (status !== 0) throw new Error(String(stderr));
  const peakOf = (name: string): number => (Number(readFileSync(join(peaks, name), "utf8")) * 1024) / 1e6;
  const children = readdirSync(peaks).filter((name) => /^\d+$/.test(name) && name !== String(pid));
  if (children.length > 1)
    throw new Error("The child was replaced, so its peak says nothing of a long life.");
  return { command: peakOf(String(pid)), child: Math.max(0, ...children.map(peakOf)) };
}

try {
  writeFileSync(probe, PROBE);
  const [small, large] = SIZES.map((episodes) => {
    rmSync(log, { force: true });
    const peaks = { ...peaksOf(episodes), resuming: peaksOf(episodes).command };
    const parts = Object.entries(peaks).map(([name, megabytes]) => `${name} ${megabytes.toFixed(0)} MB`);
    console.log(
      `${episodes} episodes, a log of ${(statSync(log).size / 1e6).toFixed(0)} MB: ${parts.join(", ")}`,
    );
    return peaks;
  });
  const ratios = (["command", "child", "resuming"] as const).map(
    (name) => `${name} ${(large[name] / small[name]).toFixed(2)}`,
  );
  console.log(`Times the memory, for ${SIZES[1] / SIZES[0]} times the episodes: ${ratios.join(", ")}.`);
} finally {
  rmSync(folder, { recursive: true });
}
