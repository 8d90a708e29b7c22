/** `prove --every-instance` beside a plain big-M model, in CPU time. Ours includes its search, checks and witness. */

import { fold, proveJob, registryOf } from "../test/support/jobs.js";
import { KNOWN_RATIOS, proofOf, titleOf } from "../test/support/ratios.js";
import { printTable } from "./measure.js";
import { plainRatio } from "./plain-proof.js";

async function timed(work: () => number | Promise<number>): Promise<{ ratio: number; seconds: number }> {
  const start = process.cpuUsage();
  const ratio = await work();
  const { user, system } = process.cpuUsage(start);
  return { ratio, seconds: (user + system) / 1e6 };
}

const registry = await registryOf();
const rows: (string | number)[][] = [];
const totals = { ours: 0, plain: 0 };
// The first case is run twice, so that neither side is charged for compiling the solver.
for (const [index, known] of [KNOWN_RATIOS[0], ...KNOWN_RATIOS].entries()) {
  const ours = await timed(
    async () => (await fold(await proveJob(...proofOf(known)))).results[0].ceiling.ratio,
  );
  const plain = await timed(() => plainRatio(registry.mechanism(known.mechanism), known));
  if (index === 0) continue;
  if (!(Math.abs(ours.ratio - known.ratio) <= 1e-6)) process.exitCode = 1;
  totals.ours += ours.seconds;
  totals.plain += plain.seconds;
  const ratios = [ours, plain].map(({ ratio }) => ratio?.toFixed(6) ?? "open");
  rows.push([titleOf(known), ...ratios, ours.seconds, plain.seconds, plain.seconds / ours.seconds]);
}
printTable(["every instance", "ratio", "plain", "prove, s", "plain, s", "times faster"], ...rows, [
  "all",
  "",
  "",
  totals.ours,
  totals.plain,
  totals.plain / totals.ours,
]);
