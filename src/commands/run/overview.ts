import { largest, sum } from "../../support/arrays.js";
import { finite } from "../../support/statistics.js";
import { called } from "../../support/text.js";
import { beyondRounding } from "../../support/tolerances.js";
import { type Blocks, note, section, type Table, table } from "../../ui/document.js";
import { figure, gainPercent, mechanismLetter, percent } from "../../ui/format.js";
import { labelOf } from "../shared/notes.js";
import type { Settings } from "../shared/settings.js";
import type { AgentResult, RunResult } from "./summary.js";

// The answer for someone who has to choose a mechanism, in percentages.

/** The most agents that are listed on a page, and in a terminal. */
const MOST_AGENTS = { page: 30, terminal: 10 };

/** Its mean ratio of lying to truthful utility: null if that is infinite, and undefined if it was not searched. */
export function meanRatio({ ratio }: AgentResult): number | null | undefined {
  return ratio?.full.n ? ratio.full.mean : undefined;
}

export function gainOf(agent: AgentResult): number {
  const ratio = meanRatio(agent);
  return ratio === null ? Infinity : (ratio ?? 1) - 1;
}

export function largestGain({ agents }: RunResult): number {
  return largest(agents.map(gainOf));
}

/** How the worst-off agent does against its quota. */
export function lowestVersusQuota({ agents }: RunResult): string {
  return percent(
    agents.reduce((least, { versusQuota }) => Math.min(least, versusQuota.mean ?? Infinity), Infinity),
  );
}

export function largestGainText(result: RunResult): string {
  return gainPercent(finite(1 + largestGain(result)));
}

/** By mechanism and by agent, for a market with a capacity, weights or Leontief utility. */
export function overviewSection(settings: Settings, results: RunResult[]): Blocks {
  const gain = settings.search.agents > 0 ? " A gain is what its best lie found adds to its utility." : "";
  return (
    settings.market &&
    section(
      "At a glance",
      mechanismTable(settings, results),
      agentTable(settings, results),
      note(
        `“vs quota” is an agent's utility over what a fixed quota would give it: under 100%, it would rather leave the pool.${gain}`,
      ),
    )
  );
}

function mechanismTable(settings: Settings, results: RunResult[]): Table {
  const searched = settings.search.agents > 0;
  const gains = (result: RunResult): string[] => {
    const gainers = result.agents.filter((agent) => gainOf(agent) > 0).sort((a, b) => gainOf(b) - gainOf(a));
    if (gainers.length === 0) return ["none found", ""];
    return [
      `${gainers.length} of ${result.agents.length}`,
      `${largestGainText(result)}, ${nameOf(settings, gainers[0])}`,
    ];
  };
  return table(
    ["mechanism", "need met", "least vs quota", ...(searched ? ["can gain", "most"] : [])],
    results.map((result, index) => [
      `${mechanismLetter(index)} ${labelOf(settings, result.mechanism)}`,
      percent(result.demandMet.mean, 2),
      lowestVersusQuota(result),
      ...(searched ? gains(result) : []),
    ]),
  );
}

function nameOf({ names }: Settings, { agent }: AgentResult): string {
  return called("agent", names.agents[agent] ?? String(agent));
}

/** A group of columns for each figure, with one for each mechanism. The agents that gain or lack most come first. */
function agentTable(settings: Settings, results: RunResult[]): Blocks {
  const everyone = results[0].agents.map((_, index) => results.flatMap(({ agents }) => agents[index] ?? []));
  const gain = (row: AgentResult[]): number => largest(row.map(gainOf));
  const met = (row: AgentResult[]): number => sum(row.map(({ demandMet }) => demandMet.mean ?? 1));
  const gainCell = (agent: AgentResult): string => {
    const ratio = meanRatio(agent);
    return ratio === undefined ? figure(null) : gainPercent(ratio);
  };
  const groups = Object.entries<(agent: AgentResult) => string>({
    "need met": ({ demandMet }) => percent(demandMet.mean),
    "vs quota": ({ versusQuota }) => percent(versusQuota.mean),
    ...(settings.search.agents > 0 && { gain: gainCell }),
  });
  const head = [
    ["", ...groups.flatMap(([title]) => results.map((_, k) => (k === 0 ? title : "")))],
    ["agent", ...groups.flatMap(() => results.map((_, k) => mechanismLetter(k)))],
  ];
  const rows = everyone
    .toSorted((a, b) => gain(b) - gain(a) || met(a) - met(b))
    .map((row) => [nameOf(settings, row[0]), ...groups.flatMap(([, cell]) => row.map(cell))]);
  return table([], rows, { head, mostRows: MOST_AGENTS });
}

/** Which mechanisms no other beats on both welfare (NSW) and gain. It is empty if there is nothing to compare. */
export function paretoSentence(settings: Settings, results: RunResult[]): string {
  if (
    results.length < 2 ||
    settings.search.agents === 0 ||
    results.some(({ geometricMean }) => geometricMean.mean === null)
  )
    return "";
  const lead = (a: number, b: number): number =>
    a === b ? 0 : Number.isFinite(a - b) ? beyondRounding(a - b, b) : a - b;
  const beats = (one: RunResult, other: RunResult): boolean => {
    const leads = [
      lead(one.geometricMean.mean ?? 0, other.geometricMean.mean ?? 0),
      lead(largestGain(other), largestGain(one)),
    ];
    return leads.every((by) => by >= 0) && leads.some((by) => by > 0);
  };
  const unbeaten = results.filter((result) => !results.some((other) => beats(other, result)));
  const names = new Intl.ListFormat("en", { type: "disjunction" }).format(
    unbeaten.map(({ mechanism }) => labelOf(settings, mechanism)),
  );
  return `On these means, no other mechanism beats ${names} on both welfare and the largest gain found.`;
}
