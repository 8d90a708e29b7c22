import type { TournamentSettings } from "../../experiments/tournament/job.js";
import type {
  Equilibrium,
  Ranked,
  TournamentResult,
  TournamentSummary,
} from "../../experiments/tournament/summary.js";
import type { Matrix } from "../../support/arrays.js";
import { beyondRounding } from "../../support/tolerances.js";
import { figure, percent, withInterval } from "../format.js";
import { welfareName } from "../measures.js";
import { labelOf } from "../notes.js";

/** Such as "3", or "3=" if it is shared. */
export function rankOf({ rank }: Ranked, field: Ranked[]): string {
  return `${rank}${field.filter((other) => other.rank === rank).length > 1 ? "=" : ""}`;
}

/** The strategies of a population, commonest first. */
export function mixOf(shares: number[], strategies: string[]): string {
  const used = strategies
    .map((name, k) => ({ name, share: shares[k] }))
    .filter(({ share }) => share >= 0.005);
  if (used.length === 1) return `all ${used[0].name}`;
  return used
    .sort((a, b) => b.share - a.share)
    .map(({ name, share }) => `${percent(share)} ${name}`)
    .join(", ");
}

export function populationOf({ shares, regret }: Equilibrium, strategies: string[]): string {
  return `${mixOf(shares, strategies)} (regret ${figure(regret.mean)})`;
}

export function resultFor({ results }: TournamentSummary, mechanism: string): TournamentResult {
  return results.find((result) => result.mechanism === mechanism) ?? results[0];
}

/** A header, then the mechanisms, best first. */
export function standingRows(settings: TournamentSettings, summary: TournamentSummary): string[][] {
  const { standings } = summary;
  const measure = welfareName(summary.results.flatMap((result) => [result, result.equilibria[0]]));
  const rows = standings.map((standing) => {
    const result = resultFor(summary, standing.mechanism);
    const [truthful, left] = [result[measure], result.equilibria[0][measure]];
    return [
      rankOf(standing, standings),
      labelOf(settings, standing.mechanism),
      withInterval(left),
      figure(truthful.mean),
      percent((left.mean ?? Number.NaN) / (truthful.mean ?? Number.NaN)),
      figure(result.truthfulRegret.mean),
    ];
  });
  const name = measure === "nsw" ? "NSW" : "geo. mean";
  return [["", "mechanism", `equilibrium ${name}`, "truthful", "kept", "best gain"], ...rows];
}

/** Indices of the strategies, in the order of the ranking. */
export function rankedOrder({ ranking }: TournamentResult, strategies: string[]): number[] {
  return ranking.map(({ strategy }) => strategies.indexOf(strategy));
}

/** `[own][rivals]`: what `own` gains over the truthful reply to the same rivals. */
export function gainsOverTruth({ payoffs, truthfulUtility }: TournamentResult): Matrix {
  return payoffs.map((row) =>
    row.map((gain, rivals) => beyondRounding(gain - payoffs[0][rivals], truthfulUtility)),
  );
}

/** A gain in percent of the truthful utility, such as +12 or -.3. It is only a sign if that utility is 0. */
export function points(gain: number, { truthfulUtility }: TournamentResult): string {
  if (gain === 0) return "0";
  const size = (100 * Math.abs(gain)) / truthfulUtility;
  const digits = size < 0.95 ? size.toFixed(1).slice(1) : Math.round(size);
  return `${gain > 0 ? "+" : "-"}${Number.isFinite(size) ? digits : ""}`;
}
