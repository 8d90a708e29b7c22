import { liarsOf, truthOf } from "../../../market/market.js";
import { roundUtility } from "../../../market/utility.js";
import { describeLie } from "../../../properties/describe.js";
import { largest, type Matrix, mean, sum, times } from "../../../support/arrays.js";
import { beyondRounding } from "../../../support/tolerances.js";
import {
  type Bin,
  barPart,
  overBin,
  roundAxis,
  strip,
  timelineOf,
} from "../../../ui/dashboard/drawing/bars.js";
import {
  type Line,
  padLine,
  paragraph,
  span,
  type Tone,
  wholeParts,
} from "../../../ui/dashboard/drawing/line.js";
import type { Panel, Size, Term } from "../../../ui/dashboard/drawing/panel.js";
import { prosePanel } from "../../../ui/dashboard/drawing/text-panels.js";
import { change, figure } from "../../../ui/format.js";
import type { EpisodeEntry, FindingEntry } from "../entries.js";
import { labelOf } from "../notes.js";
import type { Settings } from "../settings.js";

export const LIE_TERMS: Term[] = [
  ["TRUTH, LIE", "The liar's utility in each round, on one scale. A coalition's is its members' sum"],
  [
    "asks ▲ ▼ ↕",
    "The lie asks for more than is needed, for less, or for more of some things and less of others",
  ],
  ["gets + -", "The lie is worth more than the truth in these rounds, or less"],
];

/** A finding, with the episode that it is about. */
export interface Lie {
  entry: EpisodeEntry;
  finding: FindingEntry;
}

/** What the liars ask for, get and gain in each round. */
interface LiarRounds {
  asks: Matrix;
  gets: Matrix;
  utilities: number[];
}

const GUTTER = 5;
/** Each side has a title, two lines of marks and the round's amounts, besides its bars. */
const LINES_AROUND_BARS = 4;

/** The lie in words. If the finding says what the lie received, it is also played beside the truth, up to `round`. */
export function liePanel(settings: Settings, mechanism: string, lie: Lie | undefined, round: number): Panel {
  const [id, rank, title] = ["lie", 1, `Best lie under ${labelOf(settings, mechanism)}`];
  if (!lie) return prosePanel(id, title, rank, "No lie that pays has been found so far.", "muted");
  const { entry, finding } = lie;
  const words = (most: number): string => describeLie(entry, settings.names, liarsOf(finding), finding, most);
  const placed = `${title}, episode ${entry.episode}`;
  const { received } = finding;
  if (!received) return prosePanel(id, placed, rank, words(2), "lie");
  return {
    id,
    title: `${placed}, round ${round + 1} of ${entry.demands.length}`,
    rank,
    least: { width: 76, height: LINES_AROUND_BARS + 4 },
    tallest: LINES_AROUND_BARS + 12,
    draw({ width, height }) {
      const texts = [3, 2, 1].map((most) => paragraph(words(most), width, "lie"));
      const text = texts.find(({ length }) => length <= 2) ?? texts[2];
      const size = { width, height: Math.max(height - text.length, LINES_AROUND_BARS + 1) };
      const sides = sideBySide(playsOf(lie, received), round, size);
      return { rows: [...sides, ...text] };
    },
  };
}

function playsOf({ entry, finding }: Lie, received: Matrix): [truth: LiarRounds, lie: LiarRounds] {
  const liars = liarsOf(finding);
  const { length } = entry.budget;
  const play = (asks: Matrix, gets: Matrix): LiarRounds => ({
    asks,
    gets,
    utilities: gets.map((joint, t) =>
      sum(liars.map((agent, k) => roundUtility(entry, agent, t, joint.slice(k * length, (k + 1) * length)))),
    ),
  });
  const given = entry.allocations.map((allocation) => liars.flatMap((agent) => allocation[agent]));
  return [play(truthOf(entry, liars).demands, given), play(finding.lie.demands, received)];
}

function sideBySide([truth, lie]: [LiarRounds, LiarRounds], round: number, size: Size): Line[] {
  const width = Math.floor((size.width - 2) / 2);
  const height = size.height - LINES_AROUND_BARS;
  const timeline = timelineOf(truth.utilities.length, width - GUTTER, 10);
  const level = ({ utilities }: LiarRounds, bin: Bin): number => mean(overBin(bin, (t) => utilities[t]));
  const peak = largest([truth, lie].flatMap((play) => timeline.bins.map((bin) => level(play, bin))));
  const soFar = ({ utilities }: LiarRounds): number => sum(utilities.slice(0, round + 1));
  const labelled = (label: string, line: Line): Line => [span(label.padEnd(GUTTER), "muted"), ...line];
  const bars = (play: LiarRounds, tone: Tone): Line[] =>
    times(height, (row) =>
      labelled(
        "",
        strip(timeline, round, (bin) => [barPart(level(play, bin) / peak, height - 1 - row, height), tone]),
      ),
    );
  const marks = (label: string, mark: (bin: Bin) => string): Line => {
    const cells = strip(timeline, round, (bin) => [mark(bin), "lie"]);
    return labelled(
      label,
      cells.map(({ text, tone }) => span(text[0].padEnd(timeline.pitch), tone)),
    );
  };
  const asked = (bin: Bin): string => {
    const shifts = overBin(bin, (t) => lie.asks[t].map((amount, m) => amount - truth.asks[t][m])).flat();
    return " ▲▼↕"[Number(shifts.some((by) => by > 0)) + 2 * Number(shifts.some((by) => by < 0))];
  };
  const gained = (bin: Bin): string =>
    "- +"[1 + Math.sign(beyondRounding(level(lie, bin) - level(truth, bin), peak))];
  const amounts = ({ asks, gets }: LiarRounds): Line => {
    const scale = largest([...asks[round], ...gets[round]]);
    const list = (values: number[]): string =>
      values.map((value) => figure(beyondRounding(value, scale))).join(" ");
    return wholeParts([[span(`asks ${list(asks[round])}`)], [span(`  gets ${list(gets[round])}`)]], width);
  };
  const title = (name: string, tone: Tone, play: LiarRounds, ...more: Line[]): Line =>
    wholeParts(
      [[span(name, tone)], [span("  utility ", "muted"), span(figure(soFar(play)), "strong")], ...more],
      width,
    );
  const left = [
    title("TRUTH", "truth", truth),
    ...bars(truth, "truth"),
    labelled("", roundAxis(timeline)),
    labelled("", [span(timeline.perBin > 1 ? `round; ${timeline.perBin} to a bar` : "round", "muted")]),
    amounts(truth),
  ];
  const right = [
    title("LIE", "lie", lie, [span(`  ${change(soFar(truth), soFar(lie))}`, "lie")]),
    ...bars(lie, "lie"),
    marks("asks", asked),
    marks("gets", gained),
    amounts(lie),
  ];
  return left.map((line, row) => [...padLine(line, width + 2), ...right[row]]);
}
