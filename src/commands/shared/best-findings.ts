import { type LocatedFinding, ratioOf } from "../../arena/exploit.js";
import type { Episode } from "../../market/types.js";
import type { Scenario } from "../../scenario/scenario.js";
import { episodeOf } from "../../scenario/scenario.js";
/** A finding, with its episode or the index of one of the scenario's own. */
export type Leader = Omit<LocatedFinding, "episode"> & { episode: Episode | number };

/** The findings with the largest gain and the largest ratio. */
export class BestFindings {
  byGain?: Leader;
  byRatio?: Leader;

  consider(finding: Leader): void {
    if (finding.gain > this.gain) this.byGain = finding;
    if (ratioOf(finding) > this.ratio) this.byRatio = finding;
  }

  get gain(): number {
    return this.byGain?.gain ?? 0;
  }

  get ratio(): number {
    return this.byRatio ? ratioOf(this.byRatio) : 1;
  }
}

/** A leader as it goes into a witness's unit. A log finds that by its digest, so these fields keep their order. */
export function locate(scenario: Scenario, leader: Leader): LocatedFinding {
  const { agent, truthful, gain, lie, trials, coalition } = leader;
  const episode = typeof leader.episode === "number" ? episodeOf(scenario, leader.episode) : leader.episode;
  return { episode, agent, truthful, gain, lie, trials, coalition };
}
