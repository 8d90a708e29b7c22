import { sum } from "../support/arrays.js";
import { defineStrategy, type OwnView, type Strategy } from "./define.js";
import { chancesOf, drawOption, learnRewards } from "./hedge.js";

interface Expert {
  /** Its valuations are raised to this power: under 1 flattens them, and over 1 exaggerates them. */
  power: number;
  /** On its needs, in each half of the episode. */
  factors: number[];
}

const FACTORS = [
  [1, 1],
  [0.75, 0.75],
  [1.25, 1.25],
  [1.6, 1.6],
  [3, 3],
  [1.6, 1],
  [1, 1.6],
  [1, 3],
];
const EXPERTS: Expert[] = [1, 0.5, 2].flatMap((power) => FACTORS.map((factors) => ({ power, factors })));

export const learner: Strategy = defineStrategy("learner", {
  description: "Learns without regret, over a season of episodes, which of 24 habits pays",
  knows: "prior",
  settings: { season: 50 },
  limits: { season: [1, Infinity] },
  play(view) {
    const expert = EXPERTS[drawOption(chancesOf(view.memory, EXPERTS.length), view.random)];
    const valuations = valuationsOf(expert, view);
    return ({ round, need }) => ({ valuations, demand: demandOf(expert, need, round / view.rounds) });
  },
  async learn(view, { needs, replay }) {
    const lies = EXPERTS.map((expert) => ({
      valuations: valuationsOf(expert, view),
      demands: needs.map((need, round) => demandOf(expert, need, round / view.rounds)),
    }));
    return learnRewards(view.memory, await replay(lies));
  },
});

/** Whole budgets are compared, so that units do not matter. */
function valuationsOf({ power }: Expert, { valuations, budget }: OwnView): number[] {
  const worths = valuations.map((value, m) => value * budget[m]);
  const typical = sum(worths) / worths.length;
  return valuations.map((value, m) => (worths[m] > 0 ? value * (worths[m] / typical) ** (power - 1) : value));
}

function demandOf({ factors }: Expert, need: number[], progress: number): number[] {
  return need.map((amount) => amount * factors[Math.floor(progress * factors.length)]);
}
