import type { Stat } from "../../market/statistics.js";
import type { Matrix } from "../../market/types.js";
import type { Witness } from "../audit/witness.js";
import type { Effort } from "../effort.js";
import type { Vary } from "../sweep/vary.js";

export interface PaperSettings {
  seed: number;
  /** Behind each table's NSW. The other counts are shares of it. */
  episodes: number;
  effort: Effort;
  /** Lies tried in the search for one agent's best in one episode. */
  trials: number;
  mechanisms: { name: string; label: string }[];
  notes: string[];
}

export interface PaperSummary {
  version: 1;
  /** Tables 1 and 2, each under the stated and the dense generator. */
  tables: PaperTable[];
  /** Figures 2 to 5, under the dense generator. */
  figures: PaperFigure[];
  claims: Claim[];
}

export interface PaperResult {
  mechanism: string;
  nsw: Stat;
  efficiency: Stat;
  /** Full exploitability by our search and by the local grid. Both are lower bounds. Absent with no search. */
  exploitability?: { full: Stat; grid: Stat };
}

/** What the paper prints after ±, which we take to be a standard deviation. Efficiency is from 0 to 1. */
export type Printed = Record<"nsw" | "efficiency" | "exploitability", { mean: number; std: number }>;

export interface PaperTable {
  number: 1 | 2;
  /** Such as "2x2": agents by resources. */
  shape: string;
  /** As stated, a demand is present with probability 0.5; dense, always. */
  generator: "stated" | "dense";
  /** The bundled scenario with this setting. */
  scenario: string;
  hindsightNsw: Stat;
  /** A mechanism that is not in the paper has nothing printed. */
  results: (PaperResult & { printed: Printed | null })[];
}

export interface PaperFigure {
  number: 2 | 3 | 4 | 5;
  shape: string;
  scenario: string;
  vary: Vary;
  results: (PaperResult & { value: number })[];
}

/** `held` is said of what was measured, and is no proof. */
export type Verdict = "held" | "refuted" | "undecided";

export interface Claim {
  id: string;
  /** Where the paper makes it, such as "Theorem 1", or "Ours". */
  source: string;
  statement: string;
  /** Refuted if any check is, held if all are, and otherwise undecided. */
  verdict: Verdict;
  /** How it was measured, and what that can and cannot show. */
  method: string;
  checks: Check[];
  /** Of a refuted claim. */
  evidence: Evidence | null;
}

export interface Check {
  /** Such as "2x2 dense". */
  setting: string;
  mechanism: string;
  verdict: Verdict;
  /** What `measured` is compared with `bound` for, in words, such as "largest gain". */
  quantity: string;
  measured: number | null;
  /** Half the width of Student's 95% interval, if `measured` is a mean. Verdicts rest on it. */
  margin: number | null;
  /** The interval of a mean that is skewed. A paired difference has `measured` less and plus `margin`. */
  ci95?: Stat["ci95"];
  bound: number | null;
  /** Such as why a bound that is exceeded refutes nothing. */
  remark: string;
}

export type Evidence =
  | { kind: "lie"; sentence: string; witness: Witness }
  | { kind: "command"; sentence: string; command: string }
  | { kind: "correction"; sentence: string; witness: Divergence };

/** Two pasts after which the one-shot mechanism leaves an agent's utilities further apart than they were. */
export interface Divergence {
  version: 1;
  oneShot: string;
  agent: number;
  valuations: Matrix;
  demands: Matrix;
  /** Before either past is taken from it. */
  budget: number[];
  pasts: [Matrix, Matrix];
  allocations: [Matrix, Matrix];
  /** The right and the left side of (9). */
  gapBefore: number;
  gapAfter: number;
}
