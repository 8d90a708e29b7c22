/** Whole audits on one process, beside whole runs of the baselines, with the gains that each finds. */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { AuditSummary } from "../dist/index.js";
import { referencePath } from "../test/support/reference.js";
import { cpuMs, printTable } from "./measure.js";

const at = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

interface Timed {
  seconds: number;
  gain: number;
}

function timed(words: string[], gainOf: (output: string) => number): Timed {
  const start = cpuMs("self", "children");
  const output = execFileSync(process.execPath, words, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
  });
  return { seconds: (cpuMs("self", "children") - start) / 1000, gain: gainOf(output) };
}

function audit(...words: string[]): Timed {
  return timed([at("../dist/cli/main.js"), "audit", ...words, "--jobs", "1", "--json"], (output) => {
    const { scenario, results }: AuditSummary = JSON.parse(output);
    return (results[0].exploitability.full.mean ?? 0) * scenario.agents * scenario.episodes;
  });
}

function baseline(name: string, ...words: string[]): Timed {
  return timed([at("../node_modules/jiti/lib/jiti-cli.mjs"), at(`baselines/${name}.ts`), ...words], Number);
}

function row(name: string, ours: Timed, other: string, theirs: Timed): (string | number)[] {
  return [
    name,
    ours.seconds,
    other,
    theirs.seconds,
    theirs.seconds / ours.seconds,
    `${((100 * ours.gain) / theirs.gain).toFixed(1)}%`,
  ];
}

const long = referencePath("games-cluster-8x200.json");
const plugin = ["--plugin", at("baselines/dynamic.ts"), "--mechanism"];
const [short, annealed] = [audit("paper-2x2-dense", "--mechanism", "sama:pf"), audit(long)];
printTable(
  ["audit", "CPU, s", "beside", "CPU, s", "its time over ours", "our gains over its"],
  row("2x2, 200 episodes", short, "a hill climber", baseline("hill-climber", "paper-2x2-dense", "200")),
  row("8 agents, 200 rounds", annealed, "a plain annealer", baseline("annealer", long)),
  row(
    "8 agents, 200 rounds",
    annealed,
    "the same rule as a plug-in",
    audit(long, ...plugin, "dynamic:max-min"),
  ),
  row(
    "2x2, 200 episodes",
    audit("paper-2x2-dense", "--mechanism", "fair-share:pf"),
    "the same rule as a plug-in",
    audit("paper-2x2-dense", ...plugin, "dynamic:pf"),
  ),
);
