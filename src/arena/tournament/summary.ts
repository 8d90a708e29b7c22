import type { Stat } from "../../market/statistics.js";
import type { RunResult } from "../run/figures.js";
import type { RunSummary } from "../run/job.js";

/** A rank counts from 1. Those that the episodes cannot tell apart share one. */
export interface Ranked {
  rank: number;
}

interface Placing extends Ranked {
  strategy: string;
  /** Among truthful rivals, over the same seat's truthful utility. */
  gain: Stat;
}

/** Where replicator dynamics lead. It is an equilibrium only as far as its regret is 0. */
export interface Equilibrium {
  /** Of the population, for each strategy. */
  shares: number[];
  /** What the best strategy gains over the population's average. */
  regret: Stat;
  nsw: Stat;
  geometricMean: Stat;
}

/** The figures of `RunResult` are those of truthful play. Lists by strategy follow the summary's `strategies`. */
export interface TournamentResult extends RunResult {
  /** Best first. */
  ranking: Placing[];
  /** The mean utility of a tested seat when all are truthful, from which gains are counted. */
  truthfulUtility: number;
  /** `[own][rivals]`: the mean gain of one agent playing `own` while all the others play `rivals`. */
  payoffs: number[][];
  /** The regret of all-truthful: the best strategy's gain. */
  truthfulRegret: Stat;
  /** The first is reached from a nearly truthful population, and the rest from other starts. */
  equilibria: Equilibrium[];
  /** The share of time for which each strategy holds the population. */
  alphaRank: number[];
}

export interface Standing extends Ranked {
  mechanism: string;
  /** At its first equilibrium. */
  nsw: Stat;
  truthfulNsw: Stat;
}

export interface TournamentSummary extends RunSummary<TournamentResult> {
  /** `truthful` is the first. */
  strategies: string[];
  /** Mechanisms by the NSW that is left at equilibrium, best first. */
  standings: Standing[];
}
