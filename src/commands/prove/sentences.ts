// What a proof says, and of what. Its document and its dashboard both show it.

import { sum } from "../../support/arrays.js";
import { counted, grouped } from "../../support/text.js";
import { PROOF_TOLERANCE } from "../../support/tolerances.js";
import { exact, figure, percent } from "../../ui/format.js";
import type { UnfinishedWork } from "../base/reporter.js";
import { headline, labelOf, liesAllowed, named } from "../shared/notes.js";
import type { Settings } from "../shared/settings.js";
import type { ProveResult, ProveSettings, ProveSummary } from "./summary.js";
import { proofsNeeded } from "./summary.js";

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

export function proofKind({ exact }: ProveSettings): string {
  return exact ? "Exact proof" : "Floating-point proof";
}

export function proofHeadline(settings: ProveSettings): string {
  return `${proofKind(settings)}: ${headline(settings)}`;
}

/** All that the mechanism needs, done or not. An earlier release's log may list too few. */
function proofsPlanned(settings: ProveSettings, { mechanism, proofs }: ProveResult): number {
  const coverage = settings.coverage.find((each) => each.mechanism === mechanism);
  return Math.max(coverage ? proofsNeeded(coverage, settings) : 0, proofs);
}

/** A longer fraction only rounds the ceiling up, and says no more than its decimal. */
const SHORT_FRACTION = /^\d+\/\d{1,4}$/;

/** A head, then a row for each mechanism. */
export function verdictRows(settings: ProveSettings, results: ProveResult[]): string[][] {
  return [
    ["mechanism", "verdict", "largest gain", "largest ratio", "closed"],
    ...results.map((result) => {
      const { mechanism, verdict, worst, ceiling, closed, lies, fraction = "" } = result;
      const asFraction = SHORT_FRACTION.test(fraction) ? ` = ${fraction}` : "";
      return [
        labelOf(settings, mechanism),
        lies.about === settings.search.lies.about ? verdict : `${verdict} (demands only)`,
        between(worst.gain, ceiling.gain, gainText) + (settings.ranges ? "" : asFraction),
        between(worst.ratio, ceiling.ratio, ratioText) + (settings.ranges ? asFraction : ""),
        `${grouped(closed)} of ${grouped(proofsPlanned(settings, result))}`,
      ];
    }),
  ];
}

export function causeSentence({ cause }: ProveResult): string {
  return cause ? `A proof was left open: ${cause}.` : "";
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

function instancesText({ ranges, scenario, coverage }: ProveSettings): string {
  if (!ranges) return `the scenario's ${counted(scenario.episodes, "episode")}, and no other instance`;
  const spans = new Set(ranges.demands.flat().map((range) => range.map(exact).join(" to ")));
  const demands = spans.size === 1 ? `from ${[...spans][0]}` : "in each agent's range, which --json lists";
  const supplies = coverage[0]?.supplies;
  const supply = supplies
    ? `one of the ${supplies} supplies that the episodes have`
    : "the first episode's supply and forecast";
  return `every instance with ${supply}, and true demands ${demands}${ranges.silent ? ", or 0" : ""}`;
}

/** Without its scope a ceiling means nothing. */
export function scopeNote(settings: ProveSettings, results: ProveResult[]): string {
  const { scenario, coalition, gap } = settings;
  // Release 0.2.0 proved only the coalitions of the full size.
  const upTo = results.some(({ exact }) => exact === undefined) ? "Exactly" : "Up to";
  const size = (["agent", "resource", "round"] as const).map((noun) => counted(scenario[`${noun}s`], noun));
  const who =
    coalition > 1
      ? `${upTo} ${coalition} agents lie together, for their summed utility`
      : "Any one agent lies";
  const closed = gap > 0 ? `are within ${percent(gap, 4)} of truthful utility` : "meet";
  return [
    `Each range runs from the best lie, replayed, to a ceiling on every lie. A proof is closed when the two ${closed}.`,
    `Scope: ${size.join(", ")}; ${instancesText(settings)}.`,
    `${who}, knowing the whole episode, and the others are truthful.`,
    liesAllowed(settings),
    "A ceiling breaks every tie in the liar's favour.",
    settings.exact
      ? "Each was confirmed in rational arithmetic, with no tolerance."
      : `It rests on the floating-point tolerances of the HiGHS solver, and may count a gain under ${PROOF_TOLERANCE} of ` +
        "the most that the liar could get as none. --exact has no tolerance.",
  ].join(" ");
}

export function proofsSoFar(
  settings: ProveSettings,
  summary: ProveSummary,
): UnfinishedWork<ProveSummary> | undefined {
  const { results } = summary;
  const count = (some: ProveResult[]): string => {
    const planned = sum(some.map((result) => proofsPlanned(settings, result)));
    return `${grouped(sum(some.map(({ proofs }) => proofs)))} of ${counted(planned, "proof")}`;
  };
  if (results.every(({ proofs }) => proofs === 0)) return undefined;
  return {
    summary,
    caveat:
      `Stopped after ${count(results)}. A mechanism has no ceiling until all of its proofs are done, and the rest may ` +
      "hold larger gains. A mean is of the episodes in which every liar is done.",
    done: results.map((result) => [labelOf(settings, result.mechanism), count([result])]),
  };
}

/** What to try when a proof that was done did not close. */
export function openNote({ nodes, search, exact }: ProveSettings, results: ProveResult[]): string {
  const open = results.filter(
    ({ closed, proofs, verdict, ceiling, cause }) =>
      closed < proofs || cause || (verdict === "undecided" && ceiling.gain !== null),
  );
  if (open.length === 0) return "";
  const remedy =
    search.effort === "deep" ? "Try" : `Try --effort ${search.effort === "quick" ? "standard" : "deep"}, or`;
  const reason =
    exact || open.every(({ cause }) => cause)
      ? ""
      : `: a proof stops after ${counted(nodes, "node")}, or at a lie that pays only as a tie is broken`;
  return `Some bounds are still apart${reason}. ${remedy} a smaller market.`;
}

/** For the page of a log that release 0.2.0 wrote. */
export function outdatedNote(results: ProveResult[]): string {
  if (results.every(({ exact }) => exact !== undefined)) return "";
  return (
    "These proofs are from sama-arena 0.2.0, which could give a false ceiling where amounts or weights differ by many " +
    "orders of magnitude. Add --resume to the command that began the log, which proves such markets again."
  );
}

export function claimSentence({ maxGain, proved, refuted }: NonNullable<ProveSummary["claim"]>): string {
  const outcome = proved ? "is proved" : refuted ? "is refuted" : "is neither proved nor refuted";
  return `The claim that no lie in scope gains more than ${maxGain} ${outcome}.`;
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
