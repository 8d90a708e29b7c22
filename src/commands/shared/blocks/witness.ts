import { liarsOf, truthOf } from "../../../market/market.js";
import { columnNames } from "../../../properties/describe.js";
import { parseWitness, type Witness } from "../../../properties/witness.js";
import { sum, times } from "../../../support/arrays.js";
import { called, counted } from "../../../support/text.js";
import { beyondRounding } from "../../../support/tolerances.js";
import { within } from "../../../support/validate.js";
import type { BarPlot } from "../../../ui/chart.js";
import { chart } from "../../../ui/chart.js";
import {
  type Blocks,
  details,
  pageOnly,
  paragraph,
  type Table,
  type TableCell,
  table,
} from "../../../ui/document.js";
import { exact, figure, signed } from "../../../ui/format.js";
import { seriesAt } from "../../../ui/series.js";

const MOST_ROUNDS = 10;
const MOST_RESOURCES = 6;

/** What the liar reports and gets in one of the two plays, by round and resource. */
interface Exchange {
  asks: number[][];
  gets: number[][];
}

/** The lie in words, and on a page beside the truth. `name` is that of its chart. */
export function witnessBlocks(name: string, witness: Witness, sentence: string): Blocks {
  const { lie, received, episode } = parseWitness(witness, within("The log's witness"));
  const liars = liarsOf(witness);
  const truth: Exchange = { asks: truthOf(episode.instance, liars).demands, gets: received.truth };
  const lying: Exchange = { asks: lie.demands, gets: received.lie };
  const budget = liars.flatMap(() => episode.instance.budget);
  // As a share of the budget, so that resources in different units can be ranked.
  const change = (t: number, m: number): number =>
    (Math.abs(lying.asks[t][m] - truth.asks[t][m]) + Math.abs(lying.gets[t][m] - truth.gets[t][m])) /
    (budget[m] || 1);
  const [allRounds, allResources] = [lie.demands.length, budget.length];
  const rounds = mostChanged(allRounds, MOST_ROUNDS, (t) => sum(times(allResources, (m) => change(t, m))));
  const resources = mostChanged(allResources, MOST_RESOURCES, (m) =>
    sum(times(allRounds, (t) => change(t, m))),
  );
  const key = [seriesAt(0, "Telling the truth"), seriesAt(1, "Lying")].map((series) => ({
    ...series,
    shape: "M-1,-1H1V1H-1Z",
  }));
  const plots = resources.map(
    (m): BarPlot => ({
      kind: "bars",
      title: resourceOf(witness, m),
      key,
      rounds: rounds.map((t) => ({
        round: t + 1,
        bars: [truth, lying].map(({ asks, gets }) => ({ asked: asks[t][m], got: gets[t][m] })),
      })),
    }),
  );
  const cut =
    rounds.length < allRounds || resources.length < allResources
      ? ` Of ${counted(allRounds, "round")} and ${counted(allResources, "resource")}, those that differ most are shown; --json gives the whole witness.`
      : "";
  const caption = `What ${liars.length > 1 ? "each member" : called("agent", witness.names.agents[liars[0]])} asks for (pale) and gets (solid), with the truth on the left of each pair and the lie on the right. What it gets beyond its true demand is worth nothing.${cut}`;
  const got = ({ asks, gets }: Exchange, t: number, m: number): string =>
    figure(beyondRounding(gets[t][m], asks[t][m]), 4);
  const cells = rounds.flatMap((t) =>
    resources.map((m) => [
      `Round ${t + 1}, ${resourceOf(witness, m)}`,
      exact(truth.asks[t][m]),
      got(truth, t, m),
      claimed(lying.asks[t][m], truth.asks[t][m]),
      got(lying, t, m),
    ]),
  );
  return [
    paragraph(sentence, "quote"),
    pageOnly(
      utilityTable(witness),
      chart(name, caption, key, plots),
      details("The numbers, round by round", table(["", "truth: asks", "gets", "lie: asks", "gets"], cells)),
    ),
  ];
}

function utilityTable(witness: Witness): Table {
  const { truthful, gain, lie, episode } = witness;
  const valuations = truthOf(episode.instance, liarsOf(witness)).valuations.map((real, m) => [
    `Valuation of ${resourceOf(witness, m)}`,
    exact(real),
    claimed(lie.valuations[m], real),
  ]);
  const utility = ["True utility", figure(truthful, 4), figure(truthful + gain, 4)];
  return table(
    ["* marks a false report", "truth", "lie"],
    [...valuations, utility, ["Gain", "", signed(gain)]],
  );
}

function resourceOf(witness: Witness, m: number): string {
  return called("resource", columnNames(witness.names, liarsOf(witness))[m]);
}

/** The `most` indices of the greatest size, in their own order. */
function mostChanged(length: number, most: number, sizeOf: (index: number) => number): number[] {
  const sizes = times(length, sizeOf);
  const ranked = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
  return ranked.slice(0, most).sort((a, b) => a - b);
}

function claimed(value: number, real: number): TableCell {
  return value === real ? exact(value) : { text: `* ${exact(value)}`, tone: "alarm" };
}
