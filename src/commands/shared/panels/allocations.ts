import { roundUtility } from "../../../market/utility.js";
import { columnSums, largest, mean, sum, times } from "../../../support/arrays.js";
import { called } from "../../../support/text.js";
import { ROUNDING } from "../../../support/tolerances.js";
import { barPart, overBin, roundAxis, strip, timelineOf } from "../../../ui/dashboard/drawing/bars.js";
import { type Line, padLine, paragraph, span } from "../../../ui/dashboard/drawing/line.js";
import type { Content, Panel, Size, Term } from "../../../ui/dashboard/drawing/panel.js";
import { bar, change, figure } from "../../../ui/format.js";
import { stringWidth } from "../../../ui/layout.js";
import type { EpisodeEntry } from "../entries.js";
import { labelOf } from "../notes.js";
import type { Settings } from "../settings.js";
import type { Playback } from "./playback.js";

export const ALLOCATION_TERMS: Term[] = [
  [
    "bars",
    "In Allocations, the share of an agent's need that was met. A blank is no need, and a dot is none met",
  ],
  ["◆", "An agent that lies, or whose lie is the best found"],
  ["utility", "Over the rounds played so far"],
  ["vs truth", "The change from the same episode with everyone truthful"],
];

const FIGURE_WIDTH = 10;
const TALLEST_BAR = 10;
/** A full bar of one line stops short of the line above, and differs from any that is not quite full. */
const FULL_LINE = 0.7501;

/** A row of bars for each agent, under one for the supply. The first of the `liars` is brought into view. */
export function allocationsPanel(
  settings: Settings,
  { entry, round }: Pick<Playback, "entry" | "round">,
  liars: number[],
  rank: number,
): Panel {
  const { agents } = settings.scenario;
  const place =
    entry &&
    `: ${labelOf(settings, entry.mechanism)}, episode ${entry.episode}, round ${round + 1} of ${entry.demands.length}`;
  return {
    id: "allocations",
    title: `${entry?.reports ? "Allocations" : "Truthful allocations"}${place ?? ""}`,
    legend: "bars: share of need met",
    rank,
    least: { width: 56, height: Math.min(agents, 3) + 2 },
    draw: (size) =>
      entry
        ? allocations(settings, entry, round, liars, size)
        : { rows: paragraph("The first episode is being played.", size.width, "muted") },
  };
}

function allocations(
  settings: Settings,
  entry: EpisodeEntry,
  round: number,
  liars: number[],
  size: Size,
): Content {
  const { demands, truthfulUtilities, capacity } = entry;
  const names = settings.names.agents.map((name, i) => {
    const seat = settings.seats[i]?.name ?? "truthful";
    return `${liars.includes(i) ? "◆" : " "} ${called("agent", name)}${seat === "truthful" ? "" : ` ${seat}`}`;
  });
  const supply = capacity ? "  unused" : "  budget left";
  const nameWidth = Math.min(largest([supply, ...names].map(stringWidth)), Math.floor(size.width / 3));
  const heads = ["utility", ...(truthfulUtilities ? ["vs truth"] : [])].slice(0, Math.floor(size.width / 30));
  const timeline = timelineOf(demands.length, size.width - nameWidth - 1 - heads.length * FIGURE_WIDTH, 16);
  const row = (name: Line, bars: Line, figures: string[] = []): Line => [
    ...padLine(name, nameWidth),
    span(" "),
    ...bars,
    ...figures.slice(0, heads.length).map((text) => span(text.padStart(FIGURE_WIDTH), name[0]?.tone)),
  ];
  const pitch = Math.min(Math.max(Math.floor((size.height - 2) / names.length), 1), TALLEST_BAR + 1);
  // Tall bars have a blank line above them, or those of two agents would join.
  const height = Math.max(pitch - 1, 1);
  const lineAt = (line: number): Line => {
    const [i, level] = [Math.floor(line / pitch), pitch - 1 - (line % pitch)];
    if (level >= height) return [];
    const utility = (t: number): number => roundUtility(entry, i, t, entry.allocations[t][i]);
    const isLiar = liars.includes(i);
    const bars = strip(timeline, round, (bin) => {
      const need = sum(overBin(bin, (t) => roundUtility(entry, i, t, demands[t][i])));
      return [
        need > 0
          ? barPart(((pitch > 1 ? 1 : FULL_LINE) * sum(overBin(bin, utility))) / need, level, height)
          : " ",
        isLiar && entry.reports ? "lie" : "truth",
      ];
    });
    if (level > 0) return row([], bars);
    const isOver = truthfulUtilities && round === demands.length - 1;
    const versus = isOver ? [change(truthfulUtilities[i], entry.utilities[i])] : [];
    return row([span(names[i], isLiar ? "lie" : undefined)], bars, [
      figure(sum(times(round + 1, utility))),
      ...versus,
    ]);
  };
  const left = supplyLeft(entry);
  const length = names.length * pitch;
  const unit = timeline.perBin > 1 ? `${timeline.perBin} rounds/bar` : "round";
  return {
    head: [
      row([span(unit.length + 2 > nameWidth ? "  round" : `  ${unit}`, "muted")], roundAxis(timeline), heads),
      row(
        [span(supply, "muted")],
        strip(timeline, round, (bin) => [bar(FULL_LINE * mean(overBin(bin, (t) => left[t])) - ROUNDING)]),
      ),
    ],
    rows: { length, slice: (from, to) => times(Math.min(to, length) - from, (k) => lineAt(from + k)) },
    anchor: (liars[0] ?? 0) * pitch,
  };
}

const supplies = new WeakMap<EpisodeEntry, number[]>();

/** After each round, the share of the stock or of that round's capacity that is left, as a mean over resources. */
function supplyLeft(entry: EpisodeEntry): number[] {
  const { budget, capacity, allocations } = entry;
  let spent = budget.map(() => 0);
  const shares =
    supplies.get(entry) ??
    allocations.map((allocation, t) => {
      spent = columnSums(capacity ? allocation : [spent, ...allocation]);
      return mean((capacity?.[t] ?? budget).map((total, m) => (total > 0 ? 1 - spent[m] / total : 0)));
    });
  supplies.set(entry, shares);
  return shares;
}
