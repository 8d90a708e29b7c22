/** Indexed `[agent][resource]`. */
export type Matrix = number[][];

export type Range = [low: number, high: number];

/** The truth about one episode. */
export interface Instance {
  budget: number[];
  valuations: Matrix;
  /** Indexed `[round][agent][resource]`. */
  demands: Matrix[];
}

/** One number for every cell, one matrix for every round, or a matrix per round. */
export type Table = number | Matrix | Matrix[];

/** What the supplier expects of demand. */
export interface Forecast<Cells = Table> {
  mean: Cells;
  std: Cells;
}

/** An instance, with what the supplier believes before it starts. */
export interface Episode {
  index: number;
  instance: Instance;
  forecast: Forecast | null;
  expectedValuations: Matrix;
}

/** What is public about an episode: all that a mechanism knows before the first report. */
export interface Market {
  agents: number;
  resources: number;
  rounds: number;
  budget: number[];
  forecast: Forecast<Matrix[]> | null;
  expectedValuations: Matrix;
  /** How many standard deviations, per root of the rounds left, a cautious forecast gives up. */
  lambda: number;
}

/** All that one agent reports in an episode. */
export interface Lie {
  valuations: number[];
  /** Indexed `[round][resource]`. */
  demands: number[][];
}

/** What a liar may report, a range for each resource. The truth is always allowed too. */
export interface LieBounds {
  valuation: Range[];
  demand: Range[];
}

export interface Names {
  agents: string[];
  resources: string[];
}
