/**
 * The numerical tolerances. Each is relative to the quantity that it names, so that units do not matter. A double has
 * about 16 digits and a float32 about 7.
 */

// Judging a mechanism's answers.

/** The share of a quantity that is always put down to rounding: in feasibility, repeatability, ranks and display. */
export const ROUNDING = 1e-9;
/** A budget counts as used up once less than this share of it is left. */
export const EMPTY_BUDGET = 1e-14;

// Judging a lie. The first three are shares of the most that the liar could get.

/** A gain counts above this, unless a mechanism states its own tolerance. */
export const DEFAULT_GAIN_TOLERANCE = 1e-8;
/** A neural network's gain counts above this, which is about a hundred times the rounding of float32. */
export const FLOAT32_GAIN_TOLERANCE = 1e-5;
/** A tolerance applies to at most this many times what is at stake, so a plentiful resource hides no gain in a scarce one. */
export const STAKE_MULTIPLE = 1000;
/** Lies whose gains differ by less than this are equally good. */
export const EQUAL_GAIN = 1e-12;
/** Valuations are perturbed by up to this, to break every exact tie. */
export const TIE_PERTURBATION = 1e-7;
/** False valuations lie on a lattice with this step. It is far above that perturbation, so no search settles on a tie. */
export const LATTICE_STEP = 2e-5;

// The Eisenberg-Gale solver.

/** A request moves if its worth and its price differ by more than this. */
export const MISPRICED = 1e-13;
/** A request's worth and its price are tied within this. */
export const PRICE_TIE = 4e-13;
/** The closed form for two agents leaves ratios this close to the general solver, which breaks ties. */
export const RATIO_TIE = 1e-11;
/** Amounts are corrected until they add up to a resource's supply within this. */
export const BALANCED = 1e-14;
/** The least damping of the tie-breaker's Newton steps. */
export const LEAST_DAMPING = 1e-7;
/** Tie-breaking is abandoned if it leaves a larger imbalance than this. */
export const ACCEPTABLE_IMBALANCE = 1e-12;

// Hindsight under a capacity or Leontief utility. Both are in the logarithm of NSW.

/** The search for the best NSW stops this near its dual bound, and its answer is given only if it comes this near. */
export const HINDSIGHT_AIM = 1e-11;
export const HINDSIGHT_GAP = 1e-6;

// Tournaments. Regrets are shares of the spread of the payoffs.

/** The error of a log-weight in a step of the replicator dynamics: by default, and when only the end point matters. */
export const TRAJECTORY_ACCURACY = 1e-9;
export const END_POINT_ACCURACY = 1e-5;
/** A regret that is only rounding, and the most that a further equilibrium may have. */
export const ZERO_REGRET = 1e-10;
export const EQUILIBRIUM_REGRET = 1e-4;

// Proofs. Amounts are shares of an average round's supply, and gains are shares of the most that the liars could get.

/** An amount, a range or a coefficient below this is 0 while a program is built. */
export const NEGLIGIBLE = 1e-11;
/** The solver holds constraints and whole numbers to this. It also ignores smaller coefficients. */
export const SOLVER_FEASIBILITY = 1e-9;
/** The second solve, which checks each bound, holds them to this. It has to find nothing this far above the bound. */
export const CHECK_FEASIBILITY = 1e-7;
export const CHECK_MARGIN = 1e-5;
/** A market is well scaled if its amounts, weights and values differ by no more than this, taken together. */
export const LARGEST_SPREAD = 1e5;
/** In a market that is not, each constraint is loosened by this, and a ceiling stays at least the margin above the best lie. */
export const WIDENING = 1e-6;
export const WIDENED_MARGIN = 3e-5;
/** A real play has to meet every constraint of its program within this. */
export const ENCODING_ERROR = 1e-7;
/** A ceiling this near the best lie has met it. A lie this far above a ceiling contradicts it. */
export const PROOF_TOLERANCE = 2e-7;
/** An exact proof asks for a lie that beats the best known by this, which leaves room for the solver's own error. */
export const EXACT_MARGIN = PROOF_TOLERANCE / 2;
/** Weights, valuations or factors that differ by more than this are left to the exact solver. */
export const LARGEST_FACTOR = 1e4;
/** A larger coefficient would turn the solver's tolerance into a visible amount, so its program is not solved. */
export const LARGEST_COEFFICIENT = 1e6;
/** A range of false ratios of valuations is not split once its ends are this near, relative to each other or to 1. */
export const NARROWEST_RATIOS = 1e-5;

// Elsewhere.

/** In training, an amount below this share of a budget is the rounding of float32. */
export const FLOAT32_ROUNDING = 1e-6;
/** A trace's totals are often rounded, and count as the sum of their parts within this. */
export const STATED_TOTAL = 1e-3;

/** Gives 1.2000000000000002 as 1.2, while numbers that really differ stay apart. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

/** Gives 0 in place of a value that is only the rounding of numbers as large as `scale`. */
export function beyondRounding(value: number, scale: number): number {
  return Math.abs(value) <= ROUNDING * Math.abs(scale) ? 0 : value;
}
