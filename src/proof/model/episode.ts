// A mechanism's episode on unknown amounts.

import type { Market } from "../../market/types.js";
import type { OneShot, Sequential, WholeMechanism } from "../../mechanisms/define.js";
import type { Mechanism } from "../../mechanisms/mechanism.js";
import { times } from "../../support/arrays.js";
import { messageOf } from "../../support/errors.js";
import type { Algebra, Schedule, SymbolicProblem } from "./algebra.js";
import { unprovable } from "./encodable.js";
import { Inconclusive } from "./goal.js";
import { type Handle, operationsOn, type SymbolicOperations } from "./operations.js";
import type { ValuationBox } from "./valuations.js";

/** Constrains the unknowns as the mechanism does for these reported demands and valuations, and gives its allocations. */
export function encodeEpisode<Amount>(
  algebra: Algebra<Amount>,
  { spec, market }: Mechanism,
  demands: Schedule<Amount>,
  box: ValuationBox,
): Schedule<Amount> {
  const encoder = new EpisodeEncoder(algebra, market, demands, box);
  if (spec.parts.length === 2) return encoder.linearRule(...spec.parts);
  try {
    return encoder.whole(spec.parts[0]);
  } catch (error) {
    throw error instanceof Inconclusive ? error : unprovable(spec, messageOf(error).replace(/\.$/, ""));
  }
}

class EpisodeEncoder<Amount> {
  private readonly operations: SymbolicOperations<Amount>;

  constructor(
    private readonly algebra: Algebra<Amount>,
    private readonly market: Market,
    private readonly demands: Schedule<Amount>,
    private readonly box: ValuationBox,
  ) {
    this.operations = operationsOn(algebra, market.agents);
  }

  whole({ piecewiseLinear: step, settings }: WholeMechanism): Schedule<Amount> {
    if (!step) throw new Error("it is not piecewise linear");
    const { algebra } = this;
    const { wrap, unwrap, ...operations } = this.operations;
    const states = times(this.market.resources, (): Handle[] => []);
    return this.demands.map((demands, round) =>
      demands.map((demand, m) => {
        const capacity = algebra.capacity(round, m);
        const given = {
          round,
          demand: wrap(demand),
          capacity: wrap(demand.map(() => capacity)),
          share: wrap(algebra.split(capacity)),
          endowment: wrap(algebra.split(algebra.budget(m))),
          state: states[m].map((kept) => wrap(unwrap(kept).map((amount) => algebra.named(amount)))),
        };
        const { allocation, state = [] } = step(operations, given, { ...settings });
        states[m] = [...state];
        return unwrap(allocation);
      }),
    );
  }

  /** `c = f(v, x / β, budget, past)` and `a = β · c`, which is never above x. Then `past = decay · (past + a)`. */
  linearRule(sequential: Sequential, oneShot: OneShot): Schedule<Amount> {
    const { algebra, market } = this;
    const { agents, resources } = market;
    const terms = sequential.linearTerms?.(market, sequential.settings);
    if (!terms) throw new Error(`${sequential.name} is not linear`);
    const spendsStock = terms.budget === "remaining" && !market.capacity;
    let past = times(resources, () => times(agents, () => algebra.zero));
    let stock = times(resources, (m) => algebra.budget(m));
    return this.demands.map((demands, round) => {
      const beta = terms.beta?.[round] ?? times(agents, () => 1);
      const problem = {
        demands: demands.map((column) => column.map((demand, i) => algebra.divide(demand, beta[i]))),
        budget: spendsStock ? stock : times(resources, (m) => algebra.capacity(round, m)),
        past,
      };
      const answer = this.oneShot(oneShot, problem, round, beta);
      const allocation = answer.map((column) => column.map((amount, i) => algebra.scale(amount, beta[i])));
      past = past.map((column, m) =>
        column.map((held, i) =>
          algebra.named(algebra.scale(algebra.sum([held, allocation[m][i]]), terms.decay)),
        ),
      );
      if (spendsStock)
        stock = stock.map((before, m) =>
          algebra.remainder(before, algebra.sum(allocation[m]), Math.max(...beta)),
        );
      return allocation;
    });
  }

  private oneShot(
    { piecewiseLinear: solve }: OneShot,
    problem: SymbolicProblem<Amount>,
    round: number,
    beta: number[],
  ): Amount[][] {
    if (!solve) return this.pf(problem, round, beta);
    const { algebra, operations } = this;
    const { wrap, unwrap } = operations;
    return problem.budget.map((budget, m) =>
      unwrap(
        solve(operations, {
          demand: wrap(problem.demands[m]),
          budget: wrap(beta.map(() => budget)),
          share: wrap(algebra.split(budget)),
          past: wrap(problem.past[m]),
        }),
      ),
    );
  }

  /** An agent gets none of a resource that it does not value. With one resource the other valuations cancel. */
  private pf({ demands, budget, past }: SymbolicProblem<Amount>, round: number, beta: number[]): Amount[][] {
    const { algebra, box } = this;
    const valued = demands.map((column, m) =>
      column.map((demand, i) => (box[i].allowed[m][1] > 0 ? demand : algebra.zero)),
    );
    if (budget.length === 1) return [algebra.fill(budget[0], past[0], valued[0])];
    return algebra.pf({ demands: valued, budget, past }, box, round, beta);
  }
}
