import type { Problem } from "../../market/problem.js";
import type { Matrix } from "../../support/arrays.js";
import { WaterFilling } from "../../support/water-filling.js";

export interface NetworkSize {
  agents: number;
  resources: number;
}

/** A tensor that a model may read. */
interface InputTensor {
  /** Without the batch dimension. */
  shape(size: NetworkSize): number[];
  write(problem: Problem, data: Float32Array, at: number): void;
}

/** A tensor that a model may answer with. */
interface OutputTensor {
  shape(size: NetworkSize): number[];
  /** The reader keeps each amount within its demand. Its caller sees to the budget. */
  reader(size: NetworkSize): (problem: Problem, data: Float32Array, at: number, allocation: Matrix) => void;
}

const byAgent = ({ agents, resources }: NetworkSize): number[] => [agents, resources];

function asReported(key: "valuations" | "demands" | "past"): InputTensor {
  return {
    shape: byAgent,
    write(problem, data, at) {
      for (const row of problem[key]) for (let m = 0; m < row.length; m++) data[at++] = row[m];
    },
  };
}

/** All that there was of a resource: what is left, and what has gone out. */
function wholeOf({ budget, past }: Problem, m: number): number {
  let whole = budget[m];
  for (let i = 0; i < past.length; i++) whole += past[i][m];
  return whole;
}

/** The kinds of number in `features`. */
export const FEATURES = 4;

const wholes: number[] = [];

export const INPUTS: Record<string, InputTensor> = {
  valuations: asReported("valuations"),
  demands: asReported("demands"),
  past: asReported("past"),
  budget: {
    shape: ({ resources }) => [resources],
    write: ({ budget }, data, at) => data.set(budget, at),
  },
  features: { shape: ({ agents, resources }) => [agents, FEATURES * resources], write: writeFeatures },
};

/**
 * For each agent, M numbers of each kind, none of which depends on units:
 *
 *     taste       M · v[i][m] · whole[m] / Σ over k of v[i][k] · whole[k] − 1, or 0 if it values nothing
 *     mean taste  over all agents
 *     held        N · past[i][m] / whole[m]
 *     mean held   over all agents, which is the share of the resource that is gone
 */
function writeFeatures(problem: Problem, data: Float32Array, at: number): void {
  const { valuations, past } = problem;
  const agents = past.length;
  const resources = problem.budget.length;
  const stride = FEATURES * resources;
  for (let m = 0; m < resources; m++) wholes[m] = wholeOf(problem, m);
  for (let i = 0; i < agents; i++) {
    let total = 0;
    for (let m = 0; m < resources; m++) total += valuations[i][m] * wholes[m];
    for (let m = 0, cell = at + i * stride; m < resources; m++, cell++) {
      data[cell] = total > 0 ? resources * ((valuations[i][m] * wholes[m]) / total) - 1 : 0;
      data[cell + 2 * resources] = wholes[m] > 0 ? agents * (past[i][m] / wholes[m]) : 0;
    }
  }
  for (let m = 0; m < resources; m++) {
    for (let own = at + m; own < at + stride; own += 2 * resources) {
      let total = 0;
      for (let i = 0; i < agents; i++) total += data[own + i * stride];
      for (let i = 0; i < agents; i++) data[own + i * stride + resources] = total / agents;
    }
  }
}

/** A score further than this below the best counts as this far, so that no share is 0. */
const SCORE_RANGE = 100;

export const OUTPUTS: Record<string, OutputTensor> = {
  allocation: {
    shape: byAgent,
    reader:
      ({ agents, resources }) =>
      ({ demands, budget }, data, at, allocation) => {
        for (let i = 0; i < agents; i++) {
          for (let m = 0; m < resources; m++) {
            allocation[i][m] = Math.min(Math.max(data[at++], 0), demands[i][m], budget[m]);
          }
        }
      },
  },
  /**
   * The last row is the synthetic agent's. With `s = softmax(scores)` over the rows, each resource is poured to the
   * level L at which `a[i] = clip(s[i] · L − past[i], 0, x[i])` and the withheld `s[N] · L` use up the budget.
   */
  scores: {
    shape: ({ agents, resources }) => [agents + 1, resources],
    reader({ agents, resources }) {
      const filling = new WaterFilling(agents + 1);
      const { floor, depth, width } = filling;
      return (problem, data, at, allocation) => {
        const { demands, budget, past } = problem;
        for (let m = 0; m < resources; m++) {
          if (budget[m] === 0) {
            for (let i = 0; i < agents; i++) allocation[i][m] = 0;
            continue;
          }
          const whole = wholeOf(problem, m);
          let best = -Infinity;
          for (let i = 0; i <= agents; i++) best = Math.max(best, data[at + i * resources + m]);
          for (let i = 0; i <= agents; i++) {
            const lag = best - data[at + i * resources + m];
            width[i] = lag > 0 ? Math.exp(-Math.min(lag, SCORE_RANGE)) : 1;
            floor[i] = i < agents ? past[i][m] / whole / width[i] : 0;
            depth[i] = (i < agents ? Math.min(demands[i][m], budget[m]) : budget[m]) / whole / width[i];
          }
          const level = filling.level(agents + 1, budget[m] / whole);
          for (let i = 0; i < agents; i++) {
            allocation[i][m] = Math.min(width[i] * filling.height(i, level) * whole, demands[i][m]);
          }
        }
      };
    },
  },
};
