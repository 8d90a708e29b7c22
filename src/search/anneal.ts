import { copyVector } from "../support/arrays.js";
import { ROUNDING } from "../support/tolerances.js";
import type { Chain, Proposal } from "./chain.js";
import type { LieSpace } from "./lie-space.js";
import { LongMoves } from "./long-moves.js";
import type { Point, Search } from "./search.js";

/**
 * Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) for long episodes. Lying low loses first and pays later, so
 * the best lies lie far across plateaus on which every loss is just repaid. A change that adds δ to the liar's utility
 * is accepted with the chance `min(1, exp((δ + tilt · lateness) / temperature))`, where `lateness` weighs each round's
 * part of δ by how late it comes. The tilt draws the lie across such plateaus, toward deferring all that can be
 * deferred. Both fall to almost nothing in the course of a cycle.
 */

export interface Budget {
  trials: number;
  rounds: number;
}

/** The shares of the budget for each cycle. The last two are spent only where the first three find a gain. */
const SCREENING = [0.04, 0.1, 0.14];
const DEEPENING = [0.24, 0.48];
/** The first temperature is this share of the utility of a round in which the liar needs something. */
const FIRST_TEMPERATURE = 0.02;
const COOLING = 0.02;
const FIRST_TILT = 0.25;
/** The tilt is 0 after the first of these shares of a cycle, and the temperature after the second. */
const [UNTILTED, QUENCHED] = [0.6, 0.93];

/** Anneals in cycles of growing length, each from the best lie so far. `onProgress` is told the share spent. */
export async function anneal(
  search: Search,
  space: LieSpace,
  chain: Chain,
  budget: Budget,
  onProgress?: (share: number) => void,
): Promise<void> {
  const truthful = search.records[0].score;
  const moves = new LongMoves(space, chain, search.random);
  const unit =
    Math.min(search.objective.enough, Math.max(truthful, search.objective.enough / 20)) / moves.neededRounds;
  const best = space.truth.slice();
  let done = 0;
  for (const [index, share] of [...SCREENING, ...DEEPENING].entries()) {
    const hasGain = search.best.score > truthful * (1 + ROUNDING);
    if (search.best.score >= search.objective.enough || (index >= SCREENING.length && !hasGain)) return;
    const [modest] = await search.evaluateBeyondBudget([withoutExcess(space, search.best.point)]);
    moves.excessPays = modest.score < search.best.score * (1 - ROUNDING);
    await chain.moveTo((moves.excessPays ? search.best : modest).point);
    let bestScore = chain.score;
    copyVector(chain.point, best);
    const [firstTrial, firstRound] = [search.spent, chain.work];
    for (let spent = 0; spent < 1 && bestScore < search.objective.enough; ) {
      const temperature = spent < QUENCHED ? unit * FIRST_TEMPERATURE * COOLING ** spent : 0;
      const tilt = FIRST_TILT * Math.max(1 - spent / UNTILTED, 0) ** 2;
      for (const proposal of chain.proposals) moves.propose(proposal, spent);
      await chain.tryProposals();
      search.spent += chain.proposals.length;
      let [chosen, margin]: [Proposal | undefined, number] = [undefined, 0];
      for (const proposal of chain.proposals) {
        const own =
          proposal.score -
          chain.score +
          tilt * proposal.lateness -
          temperature * Math.log(1 - search.random());
        if (own >= margin) [chosen, margin] = [proposal, own];
      }
      chain.accept(chosen);
      if (chain.score > bestScore) {
        bestScore = chain.score;
        copyVector(chain.point, best);
      }
      spent =
        Math.max((search.spent - firstTrial) / budget.trials, (chain.work - firstRound) / budget.rounds) /
        share;
      onProgress?.(done + Math.min(spent, 1) * share);
    }
    // A chain's scores are sums of differences, so its best point is played in full.
    await search.evaluateBeyondBudget([best.slice()]);
    done += share;
  }
}

/** The point with no demand above the truth. */
function withoutExcess(space: LieSpace, point: Point): Point {
  return point.map((value, k) => (space.isValuation(k) ? value : Math.min(value, space.truth[k])));
}
