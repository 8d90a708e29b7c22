import { caseOf, confirm } from "../../arena/confirm.js";
import { fullExploit, type LocatedFinding, ratioOf } from "../../arena/exploit.js";
import type { Game } from "../../arena/game.js";
import { wholeEpisode } from "../../arena/subgame.js";
import { allowedDemand, clampReport } from "../../market/lies.js";
import { truthOf } from "../../market/market.js";
import type { LieBounds } from "../../market/types.js";
import type { Matrix } from "../../support/arrays.js";
import { EQUAL_GAIN } from "../../support/tolerances.js";
import type { LieInInstance, Scope } from "./family.js";

/**
 * The lies with the highest gain and the highest ratio so far, which branch and bound calls incumbents. Whatever a solver
 * finds counts only for what it gains in the arena.
 */
export class Incumbents {
  byGain: LocatedFinding;
  byRatio: LocatedFinding;

  constructor(
    private readonly scope: Scope,
    lead: LocatedFinding,
  ) {
    this.byGain = this.byRatio = lead;
  }

  keep(found: LocatedFinding): void {
    const margin = 1 + EQUAL_GAIN;
    if (found.gain > margin * this.byGain.gain) this.byGain = found;
    if (ratioOf(found) - 1 > margin * (ratioOf(this.byRatio) - 1)) this.byRatio = found;
  }

  async replay(played: LieInInstance): Promise<void> {
    this.keep(await replayLie(this.scope, this.byRatio, played));
  }

  /** A search that owes nothing to a solver, with other random numbers, tries to improve the lie with the best ratio. */
  async searchAgain(): Promise<void> {
    const { game, liars } = this.scope;
    const { episode, lie, trials } = this.byRatio;
    const rules: Game["rules"] = { ...game.rules, seed: game.rules.seed + 1, method: "adaptive" };
    const found = await fullExploit({ ...game, episode, rules }, liars, { leads: [lie] });
    this.keep({ ...this.byRatio, ...found });
    this.byRatio = { ...this.byRatio, trials: trials + found.trials };
  }
}

/** A finding like `other`, of this case. Its gain is 0 unless the lie is confirmed. */
export async function replayLie(
  { game, liars }: Scope,
  other: LocatedFinding,
  { instance, lie }: LieInInstance,
): Promise<LocatedFinding> {
  const episode = { ...game.episode, instance };
  const { truthful, gain } = await confirm(caseOf(wholeEpisode({ ...game, episode }, liars), lie));
  return { ...other, episode, truthful, gain, lie: gain > 0 ? lie : truthOf(instance, liars) };
}

/**
 * The liars' joint report of demands, from a solver's `[round][agent][resource]`. It is moved within what is allowed, and
 * is the truth where it is within `rounding` of that, and in rounds that the solver left out.
 */
export function reportedDemands(
  reports: Matrix[],
  truth: Matrix,
  liars: number[],
  lies: LieBounds,
  rounding = 0,
): Matrix {
  return truth.map((needs, t) => {
    const asked = t < reports.length ? liars.flatMap((agent) => reports[t][agent]) : needs;
    return needs.map((need, k) =>
      Math.abs(asked[k] - need) <= rounding * need
        ? need
        : clampReport(asked[k], need, allowedDemand(lies, k, need)),
    );
  });
}
