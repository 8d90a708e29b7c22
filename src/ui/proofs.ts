// What a proof says, and of what. The table, the dashboard and the page all show it.

import type { ProveSettings, ProveSummary } from "../experiments/prove/job.js";
import type { ProveResult } from "../experiments/prove/results.js";
import { counted, grouped } from "../support/text.js";
import { PROOF_TOLERANCE } from "../support/tolerances.js";
import { exact, figure, percent } from "./format.js";
import { labelOf, liesAllowed } from "./notes.js";

/** Such as "1.125 to 1.13", or one number where the ceiling has met the best lie. */
export function between(low: number | null, high: number | null, show: (value: number) => string): string {
  const [from, to] = [low, high].map((end) => (end === null ? "∞" : show(end)));
  return from === to ? from : `${from} to ${to}`;
}

export function ratioText(ratio: number): string {
  return String(Number(ratio.toFixed(6)));
}

export function gainText(gain: number): string {
  return figure(gain, 4);
}

/** A head, then a row for each mechanism. */
export function verdictRows(settings: ProveSettings, results: ProveResult[]): string[][] {
  return [
    ["mechanism", "verdict", "largest gain", "largest ratio", "closed"],
    ...results.map(({ mechanism, verdict, worst, ceiling, closed, proofs, lies }) => [
      labelOf(settings, mechanism),
      lies.about === settings.search.lies.about ? verdict : `${verdict} (demands only)`,
      between(worst.gain, ceiling.gain, gainText),
      between(worst.ratio, ceiling.ratio, ratioText),
      `${grouped(closed)} of ${grouped(proofs)}`,
    ]),
  ];
}

export function meanSentence({ exploitability }: ProveResult): string {
  if (!exploitability?.upper.mean) return "";
  const { lower, upper } = exploitability;
  return `The mean gain over ${counted(upper.n, "episode")} is ${between(lower.mean, upper.mean, gainText)}.`;
}

/** Says so if fewer lies are covered than the scenario allows. */
export function narrowedSentence({ search }: ProveSettings, { lies }: ProveResult): string {
  return lies.about === search.lies.about
    ? ""
    : "Only lies about demands are covered: false valuations may gain more.";
}

function instancesText({ ranges, scenario }: ProveSettings): string {
  if (!ranges) return `the scenario's ${counted(scenario.episodes, "episode")}, and no other instance`;
  const spans = new Set(ranges.demands.flat().map((range) => range.map(exact).join(" to ")));
  const demands = spans.size === 1 ? `from ${[...spans][0]}` : "in each agent's range, which --json lists";
  return `every instance with the first episode's supply and forecast, and true demands ${demands}${ranges.silent ? ", or 0" : ""}`;
}

/** Without its scope a ceiling means nothing. */
export function scopeNote(settings: ProveSettings): string {
  const { scenario, coalition, gap } = settings;
  const size = (["agent", "resource", "round"] as const).map((noun) => counted(scenario[`${noun}s`], noun));
  const who =
    coalition > 1 ? `Any ${coalition} agents lie together, for their summed utility` : "Any one agent lies";
  const closed = gap > 0 ? `are within ${percent(gap, 4)} of truthful utility` : "meet";
  return [
    `Each range runs from the best lie, replayed, to a ceiling on every lie. A proof is closed when the two ${closed}.`,
    `Scope: ${size.join(", ")}; ${instancesText(settings)}.`,
    `${who}, knowing the whole episode, and the others are truthful.`,
    liesAllowed(settings),
    "A ceiling breaks every tie in the liar's favour. It rests on the floating-point tolerances of the HiGHS solver, and counts",
    `a gain under ${PROOF_TOLERANCE} of the most that the liar could get as none.`,
  ].join(" ");
}

/** What to try when some proof did not close. */
export function openNote({ nodes, search }: ProveSettings, results: ProveResult[]): string {
  if (results.every(({ closed, proofs, verdict }) => closed === proofs && verdict !== "undecided")) return "";
  const remedy =
    search.effort === "deep" ? "Try" : `Try --effort ${search.effort === "quick" ? "standard" : "deep"}, or`;
  return `Some bounds are still apart: a proof stops after ${counted(nodes, "node")}, or at a lie that pays only as a tie is broken. ${remedy} a smaller market.`;
}

export function claimSentence({ maxGain, proved, refuted }: NonNullable<ProveSummary["claim"]>): string {
  const outcome = proved ? "is proved" : refuted ? "is refuted" : "is neither proved nor refuted";
  return `The claim that no lie in scope gains more than ${maxGain} ${outcome}.`;
}
