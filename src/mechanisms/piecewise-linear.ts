import { emptyProblem } from "../market/problem.js";
import type { Market } from "../market/types.js";
import { zeros } from "../support/arrays.js";
import type { Tuning } from "../support/settings.js";
import { ROUNDING } from "../support/tolerances.js";
import { arithmeticFor } from "./arithmetic.js";
import {
  defineMechanism,
  defineOneShot,
  defineSequential,
  type OneShot,
  type Sequential,
  type SequentialRule,
  type Solve,
  type Step,
  type Traits,
  type WholeMechanism,
} from "./define.js";
import type { LinearTerms, PiecewiseLinearSolve, PiecewiseLinearStep } from "./operations.js";

// Mechanisms from their piecewise-linear definitions, played on numbers.

/**
 * A whole mechanism that treats each resource by itself, written with the piecewise-linear operations. It can be run
 * and audited like any other, and its ceilings can be proved.
 */
export function definePiecewiseLinear<Own extends Tuning = Tuning>(
  name: string,
  step: PiecewiseLinearStep<Own>,
  traits: Partial<Traits<Own>> = {},
): WholeMechanism {
  const create = ({ agents, resources, weights, budget }: Market, settings: Own): Step => {
    const numbers = arithmeticFor(weights);
    const allocation = zeros(agents, resources);
    const endowments = budget.map((total) => numbers.split(total).slice());
    // The memory holds the first resource's state, then the second's, and so on.
    return ({ round, demands, capacity, memory }) => {
      const kept = memory.length / (agents * resources);
      for (let m = 0; m < resources; m++) {
        numbers.reset();
        const state: Float64Array[] = [];
        for (let k = 0; k < kept; k++) state.push(numbers.slice(memory, (m * kept + k) * agents));
        const [demand, share] = [numbers.column(demands, m), numbers.split(capacity[m])];
        const given = {
          round,
          demand,
          capacity: numbers.constant(capacity[m]),
          share,
          endowment: endowments[m],
          state,
        };
        const { allocation: amounts, state: after = [] } = step(numbers, given, settings);
        if (kept > 0 && after.length !== kept)
          throw new Error(`its state went from ${kept} amounts to ${after.length}`);
        for (let i = 0; i < agents; i++)
          allocation[i][m] = withoutRounding(amounts[i], demand[i], capacity[m]);
        for (let k = 0; k < after.length; k++)
          for (let i = 0; i < agents; i++) memory[(m * after.length + k) * agents + i] = after[k][i];
      }
      return allocation;
    };
  };
  return { ...defineMechanism(name, create, traits), piecewiseLinear: step as PiecewiseLinearStep };
}

/** Sums and differences can miss 0 or the demand by rounding. A larger excess is left for the arena to refuse. */
function withoutRounding(amount: number, demand: number, capacity: number): number {
  if (amount > demand) return amount - demand <= ROUNDING * capacity ? demand : amount;
  return amount < 0 && -amount <= ROUNDING * capacity ? 0 : amount;
}

export function definePiecewiseLinearOneShot(
  name: string,
  solve: PiecewiseLinearSolve,
  traits: Partial<Traits>,
): OneShot {
  const create = ({ agents, resources, weights }: Market): Solve => {
    const numbers = arithmeticFor(weights);
    const allocation = zeros(agents, resources);
    return ({ demands, budget, past }) => {
      for (let m = 0; m < resources; m++) {
        numbers.reset();
        const amounts = solve(numbers, {
          demand: numbers.column(demands, m),
          budget: numbers.constant(budget[m]),
          share: numbers.split(budget[m]),
          past: numbers.column(past, m),
        });
        for (let i = 0; i < agents; i++) allocation[i][m] = amounts[i];
      }
      return allocation;
    };
  };
  return { ...defineOneShot(name, create, traits), piecewiseLinear: solve };
}

export function defineLinearRule<Own extends Tuning>(
  name: string,
  linearTerms: (market: Market, settings: Own) => LinearTerms,
  traits: Partial<Traits<Own>>,
): Sequential {
  const create = (market: Market, settings: Own): SequentialRule =>
    linearRule(market, linearTerms(market, settings));
  return { ...defineSequential(name, create, traits), linearTerms };
}

/** A past that decays is kept in the memory, agent by agent. */
function linearRule(market: Market, { beta, budget, decay }: LinearTerms): SequentialRule {
  const { agents, resources } = market;
  const problem = emptyProblem(market);
  const allocation = zeros(agents, resources);
  const [decays, spendsRemaining] = [decay > 0 && decay < 1, budget === "remaining"];
  return {
    pose({ round, valuations, demands, remaining, capacity, past, memory }) {
      problem.valuations = valuations;
      problem.budget = spendsRemaining ? remaining : capacity;
      if (decay === 1) problem.past = past;
      if (!beta) problem.demands = demands;
      else
        for (let i = 0; i < agents; i++)
          for (let m = 0; m < resources; m++) problem.demands[i][m] = demands[i][m] / beta[round][i];
      if (!decays) return problem;
      while (memory.length < agents * resources) memory.push(0);
      for (let i = 0; i < agents; i++)
        for (let m = 0; m < resources; m++) problem.past[i][m] = memory[i * resources + m];
      return problem;
    },
    settle({ round, demands, memory }, answer) {
      if (beta)
        for (let i = 0; i < agents; i++)
          for (let m = 0; m < resources; m++)
            allocation[i][m] = Math.min(beta[round][i] * answer[i][m], demands[i][m]);
      const given = beta ? allocation : answer;
      if (decays)
        for (let i = 0, k = 0; i < agents; i++)
          for (let m = 0; m < resources; m++, k++) memory[k] = decay * (memory[k] + given[i][m]);
      return given;
    },
  };
}
