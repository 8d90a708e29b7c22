import type { AuditResult } from "../commands/audit/results.js";
import type { ProveResult } from "../commands/prove/results.js";
import { type Claim, verdictSchema } from "../commands/reproduce/summary.js";
import type { RunResult } from "../commands/run/results.js";
import { MEASURES } from "../commands/shared/measures.js";
import type { Settings } from "../commands/shared/settings.js";
import type { SweepResult, SweepSettings } from "../commands/sweep/job.js";
import type { TournamentResult, TournamentSummary } from "../commands/tournament/summary.js";
import { largest, sum } from "../support/arrays.js";
import { counted, grouped } from "../support/text.js";
import { beyondRounding } from "../support/tolerances.js";
import { figure, withInterval } from "./format.js";
import { welfareMeasure } from "./measures.js";
import { labelOf } from "./notes.js";
import { largestGain, largestGainText } from "./overview.js";
import { isLikeTruth, isMeasured, isSeatSure, seatGainText } from "./tournaments.js";

// Each command's finding in a sentence or two, with which its dashboard and its page both open.

export const NO_RESULT = "No episode has finished.";

/** Those with the highest score, to within rounding. An item without a score is left out. */
function leaders<Item>(items: Item[], score: (item: Item) => number | null | undefined): Item[] {
  const scored = items.filter((item) => typeof score(item) === "number");
  const of = (item: Item): number => score(item) ?? 0;
  const best = scored.reduce((most, item) => Math.max(most, of(item)), -Infinity);
  return scored.filter((item) => of(item) === best || beyondRounding(best - of(item), of(item)) === 0);
}

/** Such as "Karma", or "Karma (tied with 2 more)". */
function named(settings: Settings, [first, ...tied]: { mechanism: string }[]): string {
  return labelOf(settings, first.mechanism) + (tied.length > 0 ? ` (tied with ${tied.length} more)` : "");
}

function played<Result extends RunResult>(results: Result[]): Result[] {
  return results.filter(({ efficiency }) => efficiency.n > 0);
}

/** Where lying pays most: as an agent's percentage in a cluster, where most agents gain nothing, or else as a mean. */
function gainSentence<Result extends RunResult>(
  settings: Settings,
  results: Result[],
  place: (results: Result[]) => string,
): string {
  if (settings.search.agents === 0) return "Lies were not searched for.";
  const gamed = results.filter(({ exploitability }) => exploitability?.full.mean);
  if (gamed.length === 0) return "No lie that pays was found.";
  const most = leaders(
    gamed,
    settings.market ? largestGain : ({ exploitability }) => exploitability?.full.mean,
  );
  const gain = settings.market
    ? `${largestGainText(most[0])} for one agent`
    : `${figure(most[0].exploitability?.full.mean)} on average`;
  return results.length > 1
    ? `The lies found gain most under ${place(most)}: ${gain}.`
    : `The lies found gain ${gain}.`;
}

export function runAnswer(settings: Settings, all: RunResult[]): string {
  const results = played(all);
  if (results.length === 0) return NO_RESULT;
  const measure = welfareMeasure(settings, results);
  const best = leaders(results, (result) => result[measure].mean);
  const gain = gainSentence(settings, results, (most) => named(settings, most));
  if (best.length === 0) return gain;
  const level = `${MEASURES[measure].column.short} ${figure(best[0][measure].mean)}`;
  return `${gain} ${named(settings, best)} has ${results.length > 1 ? `the most welfare: ${level}` : level}.`;
}

export function auditAnswer(
  settings: Settings,
  results: Pick<AuditResult, "mechanism" | "verdict" | "worst" | "trials">[],
): string {
  const gamed = results.filter(({ verdict }) => verdict === "exploitable");
  if (gamed.length === 0)
    return `No exploit was found in ${counted(sum(results.map(({ trials }) => trials)), "trial")}, which is no proof that there is none.`;
  const most = leaders(gamed, ({ worst }) => worst.gain || 0);
  const gain = `The best lie found gains ${figure(most[0].worst.gain)}`;
  if (results.length === 1) return `${named(settings, most)} is exploitable. ${gain}.`;
  return `Exploits were found in ${gamed.length} of ${results.length} mechanisms. ${gain}, under ${named(settings, most)}.`;
}

export function proveAnswer(settings: Settings, results: ProveResult[]): string {
  const sentence = (verdict: ProveResult["verdict"], words: string): string[] => {
    const group = results.filter((result) => result.verdict === verdict);
    const names =
      group.length > 2
        ? `${group.length} mechanisms`
        : group.map((one) => named(settings, [one])).join(" and ");
    return group.length > 0 ? [`${words} ${names}.`] : [];
  };
  const isNarrowed = results.some(
    ({ verdict, lies }) => verdict === "no-exploit-exists" && lies.about !== settings.search.lies.about,
  );
  return [
    ...sentence("exploitable", "A lie pays under"),
    ...sentence("no-exploit-exists", `In scope, no lie${isNarrowed ? " about demands" : ""} can pay under`),
    ...sentence("undecided", "Undecided:"),
  ].join(" ");
}

/** The best attack whose gain is more than chance: on average over seats, or failing that in one seat. */
function attackSentence(settings: Settings, results: TournamentResult[]): string {
  const attacks = results.flatMap(({ mechanism, ranking }) =>
    ranking.filter(({ gain }) => (gain.mean ?? 0) > 0).map((placing) => ({ mechanism, ...placing })),
  );
  const [sure] = leaders(
    attacks.filter(({ gain }) => !isLikeTruth(gain)),
    ({ gain }) => gain.mean,
  );
  if (sure)
    return `The best attack is ${sure.strategy} on ${named(settings, [sure])}: it gains ${figure(sure.gain.mean)}.`;
  const [seat] = leaders(results.filter(isSeatSure), ({ bestSeat }) => bestSeat?.gain.mean);
  if (seat)
    return `No strategy is shown to gain on average, but on ${named(settings, [seat])} ${seatGainText(seat)}.`;
  const [best] = leaders(attacks, ({ gain }) => gain.mean);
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

export function sweepAnswer(settings: SweepSettings, all: SweepResult[]): string {
  const results = played(all);
  if (results.length === 0) return NO_RESULT;
  const measure = welfareMeasure(settings, results);
  const { name, values } = settings.vary;
  const gain = gainSentence(
    settings,
    results,
    ([most]) => `${named(settings, [most])} at ${name} ${most.value}`,
  );
  const winners = values
    .map((value) => results.filter((result) => result.value === value))
    .filter(({ length }) => length > 1)
    .map((rivals) => leaders(rivals, (result) => result[measure].mean));
  const wins = settings.mechanisms.map(({ name: mechanism }) => ({
    mechanism,
    count: winners.flat().filter((winner) => winner.mechanism === mechanism).length,
  }));
  const most = largest(wins.map(({ count }) => count));
  if (most === 0) return gain;
  const best = wins.filter(({ count }) => count === most);
  return `${gain} ${named(settings, best)} has the most welfare at ${most} of ${counted(winners.length, "value")}.`;
}

export function reproduceAnswer(claims: Claim[]): string {
  const counts = verdictSchema.options.map(
    (verdict) => `${grouped(claims.filter((claim) => claim.verdict === verdict).length)} ${verdict}`,
  );
  return `Of ${counted(claims.length, "claim")}, the paper's and our own: ${counts.join(", ")}.`;
}
