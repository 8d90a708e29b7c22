import { isExhausted } from "../market/supply.js";
import type { Point } from "../search/search.js";
import { sum, times } from "../support/arrays.js";
import { EQUAL_GAIN } from "../support/tolerances.js";
import { FixedLie, Truthful } from "./policies.js";
import { Rollout, rollOut } from "./rollout.js";
import type { Subgame } from "./subgame.js";

/** The liars' summed utility. If some are below their floors, it is the floors' sum less what those lack. */
export function scoreOf({ floors }: Subgame, utilities: number[]): number {
  let [total, lacking] = [0, 0];
  for (let k = 0; k < utilities.length; k++) {
    total += utilities[k];
    if (floors && utilities[k] < floors[k] * (1 - EQUAL_GAIN)) lacking += floors[k] - utilities[k];
  }
  return floors && lacking > 0 ? sum(floors) - lacking : total;
}

/** A fixed lie among truthful rivals. It stops early once nothing is left to hand out. */
class LieRollout extends Rollout {
  constructor(
    subgame: Subgame,
    private readonly lie = new FixedLie(subgame),
  ) {
    super(subgame, [new Truthful(subgame.instance, subgame.liars), lie]);
  }

  begin(point: Point): this {
    this.lie.point = point;
    this.round.restore(this.subgame.start);
    return this;
  }

  override isOver(): boolean {
    return super.isOver() || isExhausted(this.subgame.mechanism.market, this.round.remaining);
  }

  score(): number {
    const { subgame } = this;
    if (subgame.liars.length === 1) return this.utilityOf(0);
    return scoreOf(
      subgame,
      times(subgame.liars.length, (member) => this.utilityOf(member)),
    );
  }
}

/** Gives the liars' true utility from each of many lies. It reuses its rollouts, since a search tries millions. */
export class LieRollouts {
  private readonly rollouts: LieRollout[] = [];

  /** Plays all the points in one subgame, or each in its own. They must share a mechanism. */
  async utilities(subgames: Subgame | Subgame[], points: Point[]): Promise<number[]> {
    const { rollouts } = this;
    const playing = points.map((point, k) => {
      const subgame = Array.isArray(subgames) ? subgames[k] : subgames;
      if (rollouts[k]?.subgame !== subgame) rollouts[k] = new LieRollout(subgame);
      return rollouts[k].begin(point);
    });
    if (playing.length > 0) await rollOut(playing[0].subgame.mechanism, playing);
    return playing.map((rollout) => rollout.score());
  }

  /** What the liars got from one of the last points. */
  received(index: number): Point {
    return this.rollouts[index].received.slice();
  }
}

/** For a few lies that are played only once. */
export function utilitiesOf(subgame: Subgame, points: Point[]): Promise<number[]> {
  return new LieRollouts().utilities(subgame, points);
}
