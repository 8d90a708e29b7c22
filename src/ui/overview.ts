import type { AgentResult, RunResult } from "../commands/run/results.js";
import type { Settings } from "../commands/shared/settings.js";
import { largest, sum } from "../support/arrays.js";
import { finite } from "../support/statistics.js";
import { called, grouped } from "../support/text.js";
import { beyondRounding } from "../support/tolerances.js";
import { figure, gainPercent, mechanismLetter, percent } from "./format.js";
import { labelOf } from "./notes.js";

// The answer for someone who has to choose a mechanism, in percentages. Screens and pages both show it.

const MOST_AGENTS = 10;

export const WELFARE_NOTE =
  "Nash social welfare (NSW) is the product of the agents' utilities, and its geometric mean is a typical agent's.";

export function overviewNote({ search }: Settings): string {
  const gain = search.agents > 0 ? " A gain is what its best lie found adds to its utility." : "";
  return `“vs quota” is an agent's utility over what a fixed quota would give it: under 100%, it would rather leave the pool.${gain}`;
}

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

/** A head, then a row for each mechanism. */
export function overviewRows(settings: Settings, results: RunResult[]): string[][] {
  const searched = settings.search.agents > 0;
  const gains = (result: RunResult): string[] => {
    const gainers = result.agents.filter((agent) => gainOf(agent) > 0).sort((a, b) => gainOf(b) - gainOf(a));
    if (gainers.length === 0) return ["none found", ""];
    return [
      `${gainers.length} of ${result.agents.length}`,
      `${largestGainText(result)}, ${nameOf(settings, gainers[0])}`,
    ];
  };
  return [
    ["mechanism", "need met", "least vs quota", ...(searched ? ["can gain", "most"] : [])],
    ...results.map((result, index) => [
      `${mechanismLetter(index)} ${labelOf(settings, result.mechanism)}`,
      percent(result.demandMet.mean, 2),
      lowestVersusQuota(result),
      ...(searched ? gains(result) : []),
    ]),
  ];
}

function nameOf({ names }: Settings, { agent }: AgentResult): string {
  return called("agent", names.agents[agent] ?? String(agent));
}

/** A table for each figure, with a column for each mechanism. Of many agents, it shows those that gain or lack most. */
export function agentTables(
  settings: Settings,
  results: RunResult[],
  most = MOST_AGENTS,
): { tables: string[][][]; caption: string } {
  const everyone = results[0].agents.map((_, index) => results.flatMap(({ agents }) => agents[index] ?? []));
  const gain = (row: AgentResult[]): number => largest(row.map(gainOf));
  const met = (row: AgentResult[]): number => sum(row.map(({ demandMet }) => demandMet.mean ?? 1));
  const chosen = new Set(everyone.toSorted((a, b) => gain(b) - gain(a) || met(a) - met(b)).slice(0, most));
  const table = (title: string, cell: (agent: AgentResult) => string): string[][] => [
    [title, ...results.map((_, index) => mechanismLetter(index))],
    ...everyone.filter((row) => chosen.has(row)).map((row) => [nameOf(settings, row[0]), ...row.map(cell)]),
  ];
  const gainCell = (agent: AgentResult): string => {
    const ratio = meanRatio(agent);
    return ratio === undefined ? figure(null) : gainPercent(ratio);
  };
  const hidden = everyone.length - chosen.size;
  return {
    tables: [
      table("need met", ({ demandMet }) => percent(demandMet.mean)),
      table("vs quota", ({ versusQuota }) => percent(versusQuota.mean)),
      ...(settings.search.agents > 0 ? [table("gain", gainCell)] : []),
    ],
    caption:
      hidden > 0
        ? `These are the agents that gain or lack most. --json also lists the other ${grouped(hidden)}.`
        : "",
  };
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
