// The thread in which Z3 runs. Only a thread of its own can be ended in the middle, with the threads that Z3 starts.

import { parentPort } from "node:worker_threads";
import { init, type Z3_context, Z3_error_code, Z3_lbool, type Z3_model, type Z3_stats } from "z3-solver";

export interface Z3Request {
  /** SMT-LIB 2 declarations and assertions. */
  script: string;
  /** With this, the solution is one with the highest value of it. */
  objective?: string;
  /** The most steps to take, by Z3's own count (`rlimit`). */
  steps: number;
}

export interface Z3Answer {
  status: "sat" | "unsat" | "unknown";
  /** Each unknown with its value, such as "-9/8". */
  solution: [name: string, value: string][];
  steps: number;
}

const { Z3 } = await init();
// On these formulas the older simplex is several times as fast, and its steps follow its time more closely.
Z3.global_param_set("smt.arith.solver", "2");
Z3.global_param_set("smt.relevancy", "0");
const STATUSES = {
  [Z3_lbool.Z3_L_TRUE]: "sat",
  [Z3_lbool.Z3_L_FALSE]: "unsat",
  [Z3_lbool.Z3_L_UNDEF]: "unknown",
} as const;

/** Z3's two solvers have the same calls under different names. */
interface Solver {
  check(): Promise<Z3_lbool>;
  model(): Z3_model;
  statistics(): Z3_stats;
}

function satisfier(context: Z3_context, script: string): Solver {
  const solver = Z3.mk_solver(context);
  Z3.solver_inc_ref(context, solver);
  Z3.solver_from_string(context, solver, script);
  return {
    check: () => Z3.solver_check(context, solver),
    model: () => Z3.solver_get_model(context, solver),
    statistics: () => Z3.solver_get_statistics(context, solver),
  };
}

function optimiser(context: Z3_context, script: string): Solver {
  const solver = Z3.mk_optimize(context);
  Z3.optimize_inc_ref(context, solver);
  Z3.optimize_from_string(context, solver, script);
  return {
    check: () => Z3.optimize_check(context, solver, []),
    model: () => Z3.optimize_get_model(context, solver),
    statistics: () => Z3.optimize_get_statistics(context, solver),
  };
}

function solutionOf(context: Z3_context, model: Z3_model): Z3Answer["solution"] {
  Z3.model_inc_ref(context, model);
  return Array.from({ length: Z3.model_get_num_consts(context, model) }, (_, k) => {
    const unknown = Z3.model_get_const_decl(context, model, k);
    const name = Z3.get_symbol_string(context, Z3.get_decl_name(context, unknown));
    return [name, Z3.get_numeral_string(context, Z3.model_get_const_interp(context, model, unknown))];
  });
}

function stepsOf(context: Z3_context, statistics: Z3_stats): number {
  return Number(/:rlimit-count\s+([\d.]+)/.exec(Z3.stats_to_string(context, statistics))?.[1] ?? 0);
}

async function solve({ script, objective, steps }: Z3Request): Promise<Z3Answer> {
  Z3.global_param_set("rlimit", String(steps));
  const config = Z3.mk_config();
  const context = Z3.mk_context(config);
  Z3.del_config(config);
  try {
    const solver = objective
      ? optimiser(context, `${script}\n(maximize ${objective})`)
      : satisfier(context, script);
    // Z3 throws nothing. After a script that it could not read, it would answer for a part of it.
    const error = Z3.get_error_code(context);
    if (error !== Z3_error_code.Z3_OK) throw new Error(Z3.get_error_msg(context, error));
    const status = STATUSES[await solver.check()];
    const solution = status === "sat" ? solutionOf(context, solver.model()) : [];
    return { status, solution, steps: stepsOf(context, solver.statistics()) };
  } finally {
    Z3.del_context(context);
  }
}

parentPort?.on("message", async (request: Z3Request) => {
  parentPort?.postMessage({ answer: await solve(request) });
});
