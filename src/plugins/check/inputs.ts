import { z } from "zod";
import { renewing } from "../../market/supply.js";
import { amount, instanceSchema, matrix } from "../../market/types.js";
import { type Matrix, times } from "../../support/arrays.js";
import { below, between, type Random, stream } from "../../support/random.js";
import type { Definition } from "../definition.js";

/** An episode to try a definition on. A one-shot mechanism takes each round as a problem, and only it has a past. */
export const inputSchema = instanceSchema.extend({
  past: matrix.optional(),
  /** The same for every round, agent and resource. */
  forecast: z.object({ mean: amount, std: amount }).optional(),
});
export type Input = z.infer<typeof inputSchema>;

const everywhere = (matrix: Matrix, change: (value: number, i: number, m: number) => number): Matrix =>
  matrix.map((row, i) => row.map((value, m) => change(value, i, m)));

/** The input with every quantity changed, the budget and the past included. */
function withQuantities(input: Input, change: (amount: number, resource: number) => number): Input {
  const changed = (matrix: Matrix): Matrix => matrix.map((row) => row.map(change));
  return {
    ...input,
    budget: input.budget.map(change),
    demands: input.demands.map(changed),
    past: input.past && changed(input.past),
  };
}

const withDemands = (input: Input, change: Parameters<typeof everywhere>[1]): Input => ({
  ...input,
  demands: input.demands.map((round) => everywhere(round, change)),
});

const withValuations = (input: Input, change: Parameters<typeof everywhere>[1]): Input => ({
  ...input,
  valuations: everywhere(input.valuations, change),
});

const withBudget = (input: Input, change: (total: number, resource: number) => number): Input => ({
  ...input,
  budget: input.budget.map(change),
});

/** Each turns an ordinary input into an edge case that an audit or a trace really meets. */
const EDGES: ((input: Input, random: Random) => Input)[] = [
  (input) => input,
  (input) => withDemands(input, () => 0),
  (input) => withDemands(input, (demand, i) => (i === 0 ? 0 : demand)),
  (input, random) => withDemands(input, (demand) => (random() < 0.5 ? 0 : demand)),
  (input) => withBudget(input, () => 0),
  (input) => withBudget(input, (total, m) => (m === 0 ? 0 : total)),
  (input) => withBudget(input, (total) => total / 100),
  (input) => withBudget(input, (total) => total * 100),
  (input) => withValuations(input, () => 0),
  (input) => withValuations(input, (value, i) => (i === 0 ? 0 : value)),
  (input, random) => withValuations(input, (value) => (random() < 0.5 ? 0 : value)),
  (input) => withValuations(input, () => 1),
  (input) =>
    withDemands(
      withValuations(input, () => 1),
      () => 1,
    ),
  (input) => withQuantities(input, (amount) => amount * 1e9),
  (input) => withQuantities(input, (amount) => amount * 1e-9),
  (input) => withQuantities(input, (amount, m) => amount * 10 ** (m % 2 ? 6 : -6)),
];

/** Agents, resources and rounds, small first, so that a failure that is too slow to shrink is small already. */
const SIZES = [
  [1, 1, 1],
  [2, 1, 2],
  [1, 2, 2],
  [2, 2, 1],
  [2, 2, 2],
  [2, 2, 5],
  [3, 2, 3],
  [2, 3, 4],
  [5, 4, 3],
  [10, 3, 5],
];

/** Some faults show only late in an episode. These are slow to play, so they have only the first few edges. */
const LONG_SIZES = [
  [2, 2, 30],
  [2, 1, 400],
];
const LONG_EDGES = EDGES.slice(0, 4);

/** With unequal weights, and a capacity that varies and may be 0 in a round. Only whole mechanisms are tried on it. */
function inCluster(input: Input, random: Random): Input {
  const capacity = input.demands.map(() =>
    input.budget.map((total) => (below(random, 4) * total) / input.demands.length),
  );
  return { ...input, ...renewing(capacity), weights: input.valuations.map(() => 1 + below(random, 3)) };
}

/** Every edge at every size. They are the same on every run. */
export function inputsFor(kind: Definition["kind"]): Input[] {
  return [...SIZES, ...LONG_SIZES].flatMap(([agents, resources, horizon], size) =>
    (size < SIZES.length ? EDGES : LONG_EDGES).map((edge, index) => {
      const random = stream("check", size, index);
      const draw = (): number => Math.round(100 * between(random, 0.1, 1)) / 100;
      const matrix = (): Matrix => times(agents, () => times(resources, draw));
      const rounds = kind === "one-shot" && size < SIZES.length ? 1 : horizon;
      const input: Input = {
        budget: times(resources, () => (draw() * agents * rounds) / 2),
        valuations: matrix(),
        demands: times(rounds, matrix),
      };
      if (kind === "one-shot" && below(random, 2)) input.past = matrix();
      if (below(random, 2)) input.forecast = { mean: below(random, 4) ? draw() : 0, std: draw() / 4 };
      const edged = edge(input, random);
      return kind === "mechanism" && below(random, 3) ? inCluster(edged, random) : edged;
    }),
  );
}
