import type { OptionValue } from "highs";
import { CHECK_FEASIBILITY, CHECK_MARGIN, SOLVER_FEASIBILITY } from "../../../support/tolerances.js";
import { Inconclusive } from "../../model/goal.js";
import { SolverThread } from "../../model/solver-thread.js";
import type { HighsAnswer, HighsProgress, HighsRequest } from "./highs-thread.js";
import { constant, type Linear, minus } from "./linear.js";
import { modelOf } from "./matrix.js";
import type { Constraints, Row } from "./program.js";

/** Is there a solution whose objective reaches `target`, and how high can one go? */
interface MilpQuestion {
  program: Constraints;
  objective: Linear;
  target: number;
  /** The most nodes to visit. */
  nodes: number;
  /** Stop once the bound is within this of a solution. Infinity stops at the first solution. */
  gap: number;
  /** Whether to loosen every constraint, so that no amount is near the solver's tolerance. */
  isWidened?: boolean;
  signal?: AbortSignal;
  onProgress?(progress: HighsProgress): void;
}

export interface MilpResult {
  /** No solution has a higher objective. It is at least the target. */
  bound: number;
  /** A solution that reaches the target, if one was found. */
  values?: Float64Array;
  nodes: number;
}

type HighsOptions = Record<string, OptionValue>;

/** Each solve is charged this for its presolve and root, so that many small solves also use up the effort. */
export const NODES_PER_SOLVE = 20;

/** Nearly all of the work is to show that nothing reaches the target, which heuristics and restarts only delay. */
const OPTIONS: HighsOptions = {
  small_matrix_value: SOLVER_FEASIBILITY / 10,
  mip_rel_gap: 0,
  mip_heuristic_effort: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_detect_symmetry: false,
};

/** The settings of the first solve and of its check. No one setting is always right, but these fail on different programs. */
const SETTINGS: Record<"plain" | "widened", [HighsOptions, HighsOptions]> = {
  plain: [
    { mip_feasibility_tolerance: SOLVER_FEASIBILITY },
    { mip_feasibility_tolerance: CHECK_FEASIBILITY, random_seed: 1 },
  ],
  widened: [
    { mip_feasibility_tolerance: CHECK_FEASIBILITY },
    { mip_feasibility_tolerance: CHECK_FEASIBILITY, random_seed: 1, presolve: "off" },
  ],
};

const highs = new SolverThread<HighsRequest, HighsAnswer, HighsProgress>(
  "dist/proof/milp/program/highs-thread.js",
);

function settingsFor({ isWidened }: MilpQuestion): [HighsOptions, HighsOptions] {
  return SETTINGS[isWidened ? "widened" : "plain"];
}

/** One solve. Its solutions can be replayed, but its bound is no proof: HiGHS can call a feasible program infeasible. */
export async function maximise(
  question: MilpQuestion,
  settings: HighsOptions = settingsFor(question)[0],
): Promise<MilpResult> {
  const { program, objective, target, nodes, gap, isWidened = false, signal, onProgress } = question;
  if (objective.range[1] < target) return { bound: target, nodes: 0 };
  const reaches: Row = { expression: minus(constant(target), objective), isEquality: false };
  const stop: HighsOptions = Number.isFinite(gap) ? { mip_abs_gap: gap } : { mip_max_improving_sols: 1 };
  const request: HighsRequest = {
    model: modelOf({ variables: program.variables, rows: [...program.rows, reaches] }, objective, isWidened),
    options: { ...OPTIONS, ...settings, ...stop, mip_max_nodes: Math.max(Math.ceil(nodes), 1) },
  };
  const within = ({ bound }: HighsProgress): number => Math.max(Math.min(-bound, objective.range[1]), target);
  const answer = await highs.ask(request, signal, (progress) =>
    onProgress?.({ ...progress, bound: within(progress) }),
  );
  if (answer.hasFailed) throw new Inconclusive("the floating-point solver gave up");
  return { bound: within(answer), values: answer.values, nodes: answer.nodes };
}

/** A solve whose bound is accepted only if a second, set differently, finds nothing above it. That one's nodes are free. */
export async function boundOf(question: MilpQuestion): Promise<MilpResult> {
  // A widened ceiling has no need to meet the best lie, so it is the check's own. The first solve aims lower to leave room.
  const aim = question.target - (question.isWidened ? CHECK_MARGIN : 0);
  const first = await maximise({ ...question, target: aim });
  // Whoever stops at the first solution will ask again, so its bound is not worth a check.
  if (first.values && question.gap === Infinity) return { ...first, bound: question.objective.range[1] };
  const target = question.isWidened && first.bound === aim ? question.target : first.bound + CHECK_MARGIN;
  const nodes = Math.max(question.nodes, NODES_PER_SOLVE) * (first.nodes < question.nodes ? 2 : 1);
  const check = { ...question, target, nodes, gap: Infinity, onProgress: undefined };
  const second = await maximise(check, settingsFor(question)[1]);
  if (second.values) throw new Inconclusive("two floating-point solves disagree");
  return { ...first, bound: second.bound > target || question.isWidened ? second.bound : first.bound };
}
