/** How often a 95% interval holds the mean of a large pool of real episodes, over samples drawn from that pool. */

import { trustNote } from "../dist/commands/shared/blocks/intervals.js";
import { observeRun } from "../dist/index.js";
import { usage, welfare } from "../dist/market/welfare.js";
import { mean, type Range, times } from "../dist/support/arrays.js";
import { below, stream } from "../dist/support/random.js";
import { marginOf, NON_NEGATIVE, SHARE, statOf } from "../dist/support/statistics.js";
import { printTable } from "./measure.js";

const EPISODES = 4000;
const SAMPLES = 10_000;
const SIZES = [6, 12, 20, 100];

for (const mechanism of ["independent:pf", "sama:pf"]) {
  const pools = { exploitability: times(EPISODES, () => 0), NSW: [] as number[], efficiency: [] as number[] };
  await observeRun("paper-2x2", { mechanisms: [mechanism], episodes: EPISODES, jobs: 1 }).forEach((event) => {
    if (event.type === "finding" && event.kind === "full")
      pools.exploitability[event.episode] += event.gain / 2;
    if (event.type !== "episode") return;
    pools.NSW.push(welfare(event, event.utilities).nsw);
    pools.efficiency.push(usage(event, event.allocations).efficiency);
  });
  const rows = Object.entries(pools).flatMap(([name, pool]) =>
    SIZES.map((size) => {
      const [truth, random] = [mean(pool), stream("intervals", size)];
      const draw = (): number => pool[below(random, pool.length)];
      const stats = times(SAMPLES, () =>
        statOf(times(size, draw), name === "efficiency" ? SHARE : NON_NEGATIVE),
      );
      const share = (flags: boolean[]): string => `${(100 * mean(flags.map(Number))).toFixed(1)}%`;
      const scores = (intervals: Range[]): (string | number)[] => [
        share(intervals.map(([low, high]) => low <= truth && truth <= high)),
        mean(intervals.map(([low, high]) => high - low)) / truth,
      ];
      return [
        name,
        size,
        ...scores(
          stats.map(
            (stat) => [-1, 1].map((side) => Number(stat.mean) + side * Number(marginOf(stat))) as Range,
          ),
        ),
        ...scores(stats.map(({ ci95 }) => ci95 as Range)),
        share(stats.map(({ std }) => std === 0)),
        share(stats.map((nsw) => trustNote([{ nsw }]) !== "")),
      ];
    }),
  );
  printTable([mechanism, "n", "Student", "width/mean", "ours", "width/mean", "all equal", "noted"], ...rows);
}
