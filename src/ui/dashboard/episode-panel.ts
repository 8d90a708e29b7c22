import type { EpisodeEntry } from "../../experiments/entries.js";
import type { Settings } from "../../experiments/settings.js";
import { roundUtility } from "../../market/utility.js";
import { columnSums, mean, sum, times } from "../../support/arrays.js";
import { called } from "../../support/text.js";
import { ROUNDING } from "../../support/tolerances.js";
import { bar, change, figure } from "../format.js";
import { clip, tabulate } from "../layout.js";
import { labelOf } from "../notes.js";
import type { Line, Size } from "./board.js";

/** An episode, shown as far as `round`. */
export interface Playback {
  entry: EpisodeEntry;
  round: number;
}

/** A row per agent, with a bar for the share of its need that each round met, and a row for the budget. */
export function episodePanel(
  settings: Settings,
  { entry, round }: Playback,
  { width, height }: Size,
): Line[] {
  if (height < 4) return [];
  const { budget, capacity, valuations, demands, allocations, truthfulUtilities } = entry;
  const visible = Math.min(demands.length, Math.max(Math.floor((width - 58) / 2), 4));
  const first = Math.max(round + 1 - visible, 0);
  const strip = (cell: (t: number) => string): string =>
    times(visible, (k) => (first + k <= round ? cell(first + k) : " ")).join(" ");
  const agents = Math.min(valuations.length, height - (valuations.length > height - 3 ? 4 : 3));
  const rows = times(agents, (i) => {
    const utility = (t: number): number => roundUtility(entry, i, t, allocations[t][i]);
    const need = (t: number): number => roundUtility(entry, i, t, demands[t][i]);
    const isOver = round === demands.length - 1;
    return [
      clip(called("agent", settings.names.agents[i]), width > 100 ? 28 : 14),
      clip(settings.seats[i]?.name ?? "truthful", 16),
      strip((t) => (need(t) > 0 ? bar(utility(t) / need(t)) : " ")),
      figure(sum(times(round + 1, utility))),
      truthfulUtilities && isOver ? change(truthfulUtilities[i], entry.utilities[i]) : "",
    ];
  });
  const spent = allocations.slice(0, round + 1).map(columnSums);
  const left = (t: number): number => {
    const totals = capacity ? spent[t] : columnSums(spent.slice(0, t + 1));
    return mean((capacity?.[t] ?? budget).map((total, m) => (total > 0 ? 1 - totals[m] / total : 0)));
  };
  const table = tabulate(
    [
      ["", "strategy", "need met", "utility", truthfulUtilities ? "vs truthful" : ""],
      ...rows,
      ...(agents < valuations.length ? [[`… ${valuations.length - agents} more`]] : []),
      [capacity ? "capacity unused" : "budget left", "", strip((t) => bar(left(t) - ROUNDING))],
    ],
    width,
  );
  const title = `${labelOf(settings, entry.mechanism)}, episode ${entry.episode}, round ${round + 1} of ${demands.length}`;
  return [
    { text: title, style: "title" },
    ...table.map((text, row): Line => ({ text: `  ${text}`, style: row === 0 ? "muted" : undefined })),
  ];
}
