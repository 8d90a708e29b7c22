import type { Stat } from "../../../support/schemas.js";
import { counted, grouped } from "../../../support/text.js";

const FEWEST_EPISODES = 20;
const FEWEST_NON_ZERO = 5;

/** Until the work is finished, some results may be of more episodes than others. */
export function episodesOf(stats: Stat[]): string {
  const counts = stats.map(({ n }) => n);
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  return `${fewest < most ? `${grouped(fewest)} to ` : ""}${counted(most, "episode")}`;
}

export const NO_FIGURE = "A dash stands for a figure that overflows or is undefined.";

/** A warning if some interval of these results cannot be trusted. Otherwise it is empty. */
export function trustNote(
  results: { nsw: Stat; exploitability?: Partial<Record<"full" | "online", Stat>>; truthfulRegret?: Stat }[],
): string {
  const stats = results
    .flatMap(({ nsw, exploitability, truthfulRegret }) => [
      nsw,
      exploitability?.full,
      exploitability?.online,
      truthfulRegret,
    ])
    .flatMap((stat) => (stat && stat.n > 1 ? stat : []));
  if (stats.some(({ n }) => n < FEWEST_EPISODES))
    return `Too few episodes to trust the intervals: use ${FEWEST_EPISODES} or more.`;
  // Kish's effective count, (Σx)²/Σx², is at most the number of non-zero values, and less if a few outweigh the rest.
  const nonZero = (mean: number, { std, n }: Stat): number =>
    mean && n / (1 + (((std ?? 0) / mean) ** 2 * (n - 1)) / n);
  return stats.some((stat) => stat.mean !== null && Math.round(nonZero(stat.mean, stat)) < FEWEST_NON_ZERO)
    ? "Too few non-zero episodes to trust every interval: a rare gain may be missed."
    : "";
}
