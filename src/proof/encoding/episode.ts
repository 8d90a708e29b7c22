// An episode on symbols. Each resource is counted in units of its supply in an average round, so that the program is the
// same whatever the scenario's own units are. The operations have no constants, so scaling changes nothing else.

import { evenSlice } from "../../market/supply.js";
import type { Market } from "../../market/types.js";
import type { OneShot, Sequential, WholeMechanism } from "../../mechanisms/define.js";
import type { Mechanism } from "../../mechanisms/mechanism.js";
import { sum } from "../../support/arrays.js";
import { messageOf } from "../../support/errors.js";
import { constant, type Linear, minus, plus, scaled, total, ZERO } from "../program/linear.js";
import { unprovable } from "./encodable.js";
import { encodePf, type SymbolicProblem } from "./pf.js";
import type { MarketProgram, Sample } from "./sample.js";
import { type Handle, type Symbols, symbolsFor } from "./symbols.js";
import type { Box } from "./valuations.js";

/** Indexed `[round][resource][agent]`. */
export type Schedule = Linear[][][];

export function unitsOf(market: Market): number[] {
  return evenSlice(market).map((slice) => slice || 1);
}

/** One of the two plays of an instance. */
export interface Side {
  name: keyof Sample;
  demands: Schedule;
  box: Box;
}

/** Adds the mechanism's constraints for these reports, and gives its allocations. */
export function encodeEpisode(program: MarketProgram, { spec, market }: Mechanism, side: Side): Schedule {
  const encoder = new EpisodeEncoder(program, market, side);
  if (spec.parts.length === 2) return encoder.linearRule(...spec.parts);
  try {
    return encoder.whole(spec.parts[0]);
  } catch (error) {
    throw unprovable(spec, messageOf(error).replace(/\.$/, ""));
  }
}

class EpisodeEncoder {
  private readonly units: number[];
  private readonly symbols: Symbols;

  constructor(
    private readonly program: MarketProgram,
    private readonly market: Market,
    private readonly side: Side,
  ) {
    this.units = unitsOf(market);
    this.symbols = symbolsFor(program, market.weights);
  }

  whole({ piecewiseLinear: step, settings }: WholeMechanism): Schedule {
    if (!step) throw new Error("it is not piecewise linear");
    const { wrap, unwrap, ...operations } = this.symbols;
    const states: Handle[][] = this.units.map(() => []);
    return this.side.demands.map((demands, round) =>
      demands.map((demand, m) => {
        const capacity = this.capacity(round, m);
        const given = {
          round,
          demand: wrap(demand),
          capacity: wrap(demand.map(() => capacity)),
          share: wrap(this.split(capacity)),
          endowment: wrap(this.split(this.budget(m))),
          state: states[m].map((kept) => wrap(unwrap(kept).map((amount) => this.program.named(amount)))),
        };
        const { allocation, state = [] } = step(operations, given, { ...settings });
        states[m] = [...state];
        return unwrap(allocation);
      }),
    );
  }

  /** `c = f(v, x / β, budget, past)` and `a = β · c`, which is never above x. Then `past = decay · (past + a)`. */
  linearRule(sequential: Sequential, oneShot: OneShot): Schedule {
    const { program, market, units } = this;
    const terms = sequential.linearTerms?.(market, sequential.settings);
    if (!terms) throw new Error(`${sequential.name} is not linear`);
    const spendsStock = terms.budget === "remaining" && !market.capacity;
    let past = units.map(() => market.weights.map(() => ZERO));
    let stock = units.map((_, m) => this.budget(m));
    return this.side.demands.map((demands, round) => {
      const beta = terms.beta?.[round] ?? market.weights.map(() => 1);
      const problem = {
        demands: demands.map((column) => column.map((demand, i) => scaled(demand, 1 / beta[i]))),
        budget: spendsStock ? stock : units.map((_, m) => this.capacity(round, m)),
        past,
      };
      const answer = this.oneShot(oneShot, problem, round, beta);
      const allocation = answer.map((column) => column.map((amount, i) => scaled(amount, beta[i])));
      past = past.map((column, m) =>
        column.map((held, i) => program.named(scaled(plus(held, allocation[m][i]), terms.decay))),
      );
      if (spendsStock)
        stock = stock.map((before, m) => {
          const left = minus(before, total(allocation[m]));
          program.know(left, [Math.max(1 - Math.max(...beta), 0) * before.range[0], Infinity]);
          return program.named(left);
        });
      return allocation;
    });
  }

  private oneShot(
    { piecewiseLinear: solve }: OneShot,
    problem: SymbolicProblem,
    round: number,
    beta: number[],
  ): Linear[][] {
    const { program, market, units, side, symbols } = this;
    if (!solve)
      return encodePf(program, problem, {
        weights: market.weights,
        units,
        box: side.box,
        answerIn: (sample, m, agent) =>
          sample[side.name].allocations[round][agent][m] / (units[m] * beta[agent]),
      });
    const { wrap, unwrap } = symbols;
    return problem.budget.map((budget, m) =>
      unwrap(
        solve(symbols, {
          demand: wrap(problem.demands[m]),
          budget: wrap(beta.map(() => budget)),
          share: wrap(this.split(budget)),
          past: wrap(problem.past[m]),
        }),
      ),
    );
  }

  private budget(m: number): Linear {
    return constant(this.market.budget[m] / this.units[m]);
  }

  private capacity(round: number, m: number): Linear {
    return constant((this.market.capacity?.[round] ?? evenSlice(this.market))[m] / this.units[m]);
  }

  private split(amount: Linear): Linear[] {
    const { weights } = this.market;
    const all = sum(weights);
    return weights.map((weight) => scaled(amount, weight / all));
  }
}
