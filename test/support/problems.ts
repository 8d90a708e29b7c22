import { times } from "../../dist/support/arrays.js";
import { below, stream } from "../../dist/support/random.js";

export const dot = (a, b) => a.reduce((total, value, index) => total + value * b[index], 0);

/** How far an allocation can be from the PF optimum: the gain of the best linear step from it. */
export function certificateGap({ valuations, demands, budget, past }, allocation, weights?) {
  const utility = valuations.map((values, i) => dot(values, past[i]) + dot(values, allocation[i]));
  let gap = 0;
  budget.forEach((total, m) => {
    const bidders = valuations
      .map((values, i) => ({ i, slope: ((weights?.[i] ?? 1) * values[m]) / utility[i] }))
      .filter(({ i }) => valuations[i][m] > 0 && demands[i][m] > 0 && total > 0)
      .sort((a, b) => b.slope - a.slope);
    let left = total;
    for (const { i, slope } of bidders) {
      const greedy = Math.min(left, demands[i][m]);
      left -= greedy;
      gap += slope * (greedy - allocation[i][m]);
    }
  });
  return gap;
}

export const KINDS = ["plain", "sparse", "tied", "near-tie", "integers", "twins", "wide", "tied-wide"];

/** A seeded problem of a kind that is hard for a solver in its own way. */
export function randomProblem(kind, seed, agents, resources) {
  const random = stream("problem", kind, seed);
  const size = () => {
    if (kind === "integers") return below(random, 4);
    if (kind.endsWith("wide")) return 10 ** (8 * random() - 4);
    return kind === "sparse" && random() < 0.4 ? 0 : 0.1 + 0.9 * random();
  };
  const matrix = (cell) => times(agents, () => times(resources, cell));
  const common = times(resources, size);
  const spread = kind === "near-tie" ? 10 ** -(2 + 9 * random()) : 0;
  const problem = {
    valuations: matrix(kind.includes("tie") ? (m) => common[m] * (1 + spread * random()) : size),
    demands: matrix(size),
    budget: times(resources, () => size() * (kind === "integers" ? Math.ceil(agents / 2) : agents / 2)),
    past: matrix(random() < 0.5 ? size : () => 0),
  };
  if (kind === "twins") {
    for (const rows of [problem.valuations, problem.demands, problem.past]) {
      for (let i = 1; i < agents; i += 2) rows[i] = [...rows[i - 1]];
    }
  }
  return problem;
}
