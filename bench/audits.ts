/** Whole audits on one process, beside whole runs of the baselines, with the gains that each finds. */
import type { AuditSummary } from "../dist/index.js";
import { referencePath } from "../test/support/reference.js";
import { at, printTable, type Timed, timeBaseline, timeCommand } from "./measure.js";

/** Its result is the total gain, as a baseline's is. */
function audit(...words: string[]): Timed<number> {
  const { seconds, result } = timeCommand<AuditSummary>("audit", ...words);
  const { scenario, results } = result;
  return {
    seconds,
    result: (results[0].exploitability.full.mean ?? 0) * scenario.agents * scenario.episodes,
  };
}

function row(name: string, ours: Timed<number>, other: string, theirs: Timed<number>): (string | number)[] {
  return [
    name,
    ours.seconds,
    other,
    theirs.seconds,
    theirs.seconds / ours.seconds,
    `${((100 * ours.result) / theirs.result).toFixed(1)}%`,
  ];
}

const long = referencePath("games-cluster-8x200.json");
const plugin = ["--plugin", at("baselines/dynamic.ts"), "--mechanism"];
const [short, annealed] = [audit("paper-2x2-dense", "--mechanism", "sama:pf"), audit(long)];
printTable(
  ["audit", "CPU, s", "beside", "CPU, s", "its time over ours", "our gains over its"],
  row("2x2, 200 episodes", short, "a hill climber", timeBaseline("hill-climber", "paper-2x2-dense", "200")),
  row("8 agents, 200 rounds", annealed, "a plain annealer", timeBaseline("annealer", long)),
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
