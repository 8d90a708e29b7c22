import type { Finding } from "../../arena/exploit.js";
import type { PlayedRound } from "../../arena/rounds.js";
import type { Instance } from "../../market/types.js";
import type { Matrix } from "../../support/arrays.js";

interface Placed {
  mechanism: string;
  episode: number;
}

/** An episode as it was played. Its budget, valuations and demands are the true ones. */
export interface EpisodeEntry extends Placed, Instance {
  type: "episode";
  allocations: Matrix[];
  utilities: number[];
  /** The utilities under the allocation with the best NSW in hindsight. */
  hindsight: number[];
  /** When some seat is not truthful: what was reported, and the utilities had nobody lied. */
  reports?: Pick<Instance, "valuations" | "demands">;
  truthfulUtilities?: number[];
  /** If only a sample was searched: the agents outside it that the truth leaves short. */
  leftOut?: number[];
  /** The agents outside that sample that were searched all the same, since they lack most. */
  unsampled?: number[];
  /** If its searches were split among several units: how many findings they give in all. */
  findings?: number;
  /** If there were too many coalitions to search them all. */
  skipsCoalitions?: boolean;
}

/** The best lie that one search found. Its gain is 0 if none pays. */
export interface FindingEntry extends Placed, Finding {
  type: "finding";
  agent: number;
  kind: "full" | "online" | "coalition";
  /** Of a coalition's finding: its members, of which `agent` is the first, and what each gains. */
  coalition?: number[];
  memberGains?: number[];
  /** The best lie found by which no member loses. */
  withoutLoser?: Pick<Finding, "gain" | "lie">;
  /** Of an online finding: the round of the lie, counted from 0. */
  round?: number;
  /** Of an audit's full finding: the best gain by each channel alone, and the utility that the others lose. */
  valuationsAlone?: number;
  demandsAlone?: number;
  costToOthers?: number;
  /** Of an audit's full or coalition finding with a gain: what the lie is given, laid out as its demands are. */
  received?: Matrix;
}

/** One round as it is played. It is not logged, since its episode holds the same numbers. */
export interface RoundEntry extends Placed, PlayedRound {
  type: "round";
}
