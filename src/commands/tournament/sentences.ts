import type { Matrix } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { finite, marginOf } from "../../support/statistics.js";
import { listed } from "../../support/text.js";
import { beyondRounding } from "../../support/tolerances.js";
import { figure, gainPercent, percent, withInterval } from "../../ui/format.js";
import { clip } from "../../ui/layout.js";
import type { WelfareFigures } from "../run/columns.js";
import { welfareName } from "../run/columns.js";
import { played } from "../run/finding.js";
import { highest, NO_RESULT, named } from "../shared/notes.js";
import type { Settings } from "../shared/settings.js";
import { isMixed } from "./mixtures.js";
import type {
  Equilibrium,
  Ranked,
  TournamentResult,
  TournamentSettings,
  TournamentSummary,
} from "./summary.js";

/** Such as "3", or "3=" if it is shared. */
export function rankOf({ rank }: Ranked, field: Ranked[]): string {
  return `${rank}${field.filter((other) => other.rank === rank).length > 1 ? "=" : ""}`;
}

/** The strategies of a population, commonest first. */
function mixOf(shares: number[], strategies: string[]): string {
  const used = strategies
    .map((name, k) => ({ name, share: shares[k] }))
    .filter(({ share }) => share >= 0.005);
  if (used.length === 1) return `all ${used[0].name}`;
  return used
    .sort((a, b) => b.share - a.share)
    .map(({ name, share }) => `${percent(share)} ${name}`)
    .join(", ");
}

/** A mixture among several rivals has no regret until it has been played, and its welfare is only an estimate. */
export function isMeasured({ regret }: Equilibrium): boolean {
  return regret.n > 0;
}

export function populationOf(equilibrium: Equilibrium, strategies: string[]): string {
  const regret = isMeasured(equilibrium) ? withInterval(equilibrium.regret) : "not yet measured";
  return `${mixOf(equilibrium.shares, strategies)} (regret ${regret})`;
}

/** The welfare of truthful play, on the episodes of the first equilibrium's. */
export function truthfulWelfare(result: TournamentResult): Pick<TournamentResult, "nsw" | "geometricMean"> {
  return result.equilibria[0].measured?.truthful ?? result;
}

/** Whether its interval holds 0. One episode has no interval, and then only a gain of exactly 0 does. */
function isLikeTruth({ mean, ci95: [low, high] }: Stat): boolean {
  return (low ?? mean ?? 0) <= 0 && (high ?? mean ?? 0) >= 0;
}

/** Says which strategies the episodes cannot tell from the truth, and whether that leaves the first equilibrium in doubt. */
export function likeTruthSentence({ ranking, equilibria }: TournamentResult, strategies: string[]): string {
  const lies = ranking.filter(({ strategy }) => strategy !== strategies[0]);
  const alike = lies.filter(({ gain }) => isLikeTruth(gain)).map(({ strategy }) => strategy);
  if (alike.length === 0) return "";
  const isInDoubt =
    equilibria[0].shares[0] < 1 && lies.every(({ gain }) => isLikeTruth(gain) || (gain.mean ?? 0) < 0);
  const doubt = isInDoubt
    ? " No strategy is shown to gain, so the population may in fact stay truthful."
    : "";
  return `On average among truthful rivals, ${listed(alike)} cannot be told from the truth.${doubt}`;
}

/** Whether the best seat's gain stands out from chance, given that it is the largest of many. */
function isSeatSure({ bestSeat, ranking, agents }: TournamentResult): boolean {
  if (!bestSeat?.gain.mean) return false;
  // This widening is within 3% of Bonferroni's, for up to a thousand comparisons.
  const widening = Math.sqrt(1 + Math.log(agents.length * (ranking.length - 1)) / 2);
  return bestSeat.gain.mean > widening * (marginOf(bestSeat.gain) ?? 0);
}

/** Such as "seat A gains 1.00 (+11%) with lie-low". */
function seatGainText({ bestSeat, agents }: TournamentResult): string {
  if (!bestSeat) return "";
  const { agent, strategy, gain, truthfulUtility } = bestSeat;
  const share = gainPercent(finite(1 + (gain.mean ?? 0) / truthfulUtility));
  return `seat ${clip(agents[agent]?.name ?? String(agent), 32)} gains ${withInterval(gain)} (${share}) with ${strategy}`;
}

/** The other figures are means over seats, which can hide a gain that only one has. */
export function bestSeatSentence(result: TournamentResult): string {
  if (!result.bestSeat)
    return result.efficiency.n > 0
      ? "These are means over seats. The log is of an earlier release, which kept no seat's own gain."
      : "";
  if (!result.bestSeat.gain.mean) return "No seat gains by any strategy among truthful rivals.";
  const caveat = isSeatSure(result) ? "" : " As the largest of many means, that may be chance.";
  const isHidden = !caveat && result.equilibria[0].shares[0] === 1;
  const upshot = isHidden ? " So agents who know their seats would not all stay truthful." : "";
  return `The other figures are means over seats. Taken by itself, ${seatGainText(result)}.${caveat}${upshot}`;
}

/** How the mixtures among several rivals were measured, if there are any. */
export function mixtureNote({ scenario }: TournamentSettings, results: TournamentResult[]): string {
  const mixtures = results.flatMap(({ equilibria }) =>
    equilibria.filter(({ shares, measured }) => measured || isMixed(shares)),
  );
  if (scenario.agents < 3 || mixtures.length === 0) return "";
  if (mixtures.some(({ measured }) => !measured))
    return "Some mixtures are only estimates, from rivals who all play one strategy. Resume the run to measure them with rivals who draw independently.";
  const episodes = mixtures[0].measured?.isFresh
    ? "fresh episodes"
    : "the same instances, since there are no others";
  return `A mixture's regret and welfare are measured with rivals who draw independently, on ${episodes}.`;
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

/** The best attack whose gain is more than chance: on average over seats, or failing that in one seat. */
function attackSentence(settings: Settings, results: TournamentResult[]): string {
  const attacks = results.flatMap(({ mechanism, ranking }) =>
    ranking.filter(({ gain }) => (gain.mean ?? 0) > 0).map((placing) => ({ mechanism, ...placing })),
  );
  const [sure] = highest(
    attacks.filter(({ gain }) => !isLikeTruth(gain)),
    ({ gain }) => gain.mean,
  );
  if (sure)
    return `The best attack is ${sure.strategy} on ${named(settings, [sure])}: it gains ${figure(sure.gain.mean)}.`;
  const [seat] = highest(results.filter(isSeatSure), ({ bestSeat }) => bestSeat?.gain.mean);
  if (seat)
    return `No strategy is shown to gain on average, but on ${named(settings, [seat])} ${seatGainText(seat)}.`;
  const [best] = highest(attacks, ({ gain }) => gain.mean);
  if (!best) return "No strategy beats the truth among truthful rivals.";
  return `The best attack, ${best.strategy} on ${named(settings, [best])}, cannot be told from the truth: it gains ${withInterval(best.gain)}.`;
}

export function tournamentAnswer(
  settings: Settings,
  summary: Pick<TournamentSummary, "results" | "standings">,
): string {
  const results = played(summary.results);
  if (results.length === 0) return NO_RESULT;
  const attack = attackSentence(settings, results);
  const first = summary.standings.filter(({ rank }) => rank === 1);
  const isRanked = summary.results.every(({ equilibria }) => isMeasured(equilibria[0]));
  if (results.length < 2 || !isRanked || first.length === 0) return attack;
  if (first.length === results.length) return `${attack} No mechanism leads on welfare at equilibrium.`;
  return `${attack} ${named(settings, first)} has the most welfare at equilibrium.`;
}

/** The measure that welfare is shown in, both at equilibrium and when all are truthful. */
export function equilibriumMeasure(results: TournamentResult[]): keyof WelfareFigures {
  return welfareName(results.flatMap((result) => [result, result.equilibria[0]]));
}
