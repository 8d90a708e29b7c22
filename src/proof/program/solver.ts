import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { ModelData, OptionValue } from "highs";
import type { Range } from "../../support/arrays.js";
import { InputError, messageOf, RunError } from "../../support/errors.js";
import { packageFile } from "../../support/package.js";
import { LARGEST_COEFFICIENT, SOLVER_FEASIBILITY } from "../../support/tolerances.js";
import { constant, type Linear, minus, scaledRange } from "./linear.js";
import type { Constraints, Row, Variable } from "./program.js";
import type { Answer, Progress, Request } from "./solver-thread.js";

/** Is there a solution whose objective reaches `target`, and how high can one go? */
export interface Question {
  program: Constraints;
  objective: Linear;
  target: number;
  /** The most nodes to visit. */
  nodes: number;
  /** Stop once the bound is within this of a solution. Infinity stops at the first solution. */
  gap: number;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface Outcome {
  /** No solution has a higher objective. It is at least the target. */
  bound: number;
  /** A solution that reaches the target, if one was found. */
  values?: Float64Array;
  nodes: number;
}

/** Nearly all of the work is to show that nothing reaches the target, which heuristics and restarts only delay. */
const OPTIONS: Record<string, OptionValue> = {
  mip_feasibility_tolerance: SOLVER_FEASIBILITY,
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

/** A WebAssembly heap never shrinks, so a thread whose heap has passed this is ended. */
const MOST_HEAP_BYTES = 256_000_000;

/** A thread that waits for the next solve, without keeping the process alive. */
let idle: Worker | undefined;

export async function maximise(question: Question): Promise<Outcome> {
  const { program, objective, target, nodes, gap, signal, onProgress } = question;
  if (objective.range[1] < target) return { bound: target, nodes: 0 };
  const reaches: Row = { expression: minus(constant(target), objective), isEquality: false };
  const stop: Request["options"] = Number.isFinite(gap)
    ? { mip_abs_gap: gap }
    : { mip_max_improving_sols: 1 };
  const request: Request = {
    model: modelOf(program.variables, [...program.rows, reaches], objective),
    options: { ...OPTIONS, ...stop, mip_max_nodes: Math.max(Math.ceil(nodes), 1) },
  };
  const boundOf = ({ bound }: Progress): number => Math.max(Math.min(-bound, objective.range[1]), target);
  const answer = await runHighs(request, signal, (progress) =>
    onProgress?.({ ...progress, bound: boundOf(progress) }),
  );
  return { bound: boundOf(answer), values: answer.values, nodes: answer.nodes };
}

async function runHighs(
  request: Request,
  signal?: AbortSignal,
  onProgress?: (progress: Progress) => void,
): Promise<Answer> {
  const thread = idle ?? new Worker(packageFile("dist/proof/program/solver-thread.js"), { execArgv: [] });
  idle = undefined;
  try {
    thread.ref();
    thread.postMessage(request);
    for await (const [message] of on(thread, "message", { signal }) as AsyncIterable<[Progress | Answer]>) {
      if (!("heapBytes" in message)) onProgress?.(message);
      else {
        if (message.heapBytes <= MOST_HEAP_BYTES) idle ??= thread;
        return message;
      }
    }
    throw new Error("it gave no answer");
  } catch (cause) {
    throw new RunError(`The solver failed, so nothing is proved: ${messageOf(cause)}.`, { cause });
  } finally {
    if (idle === thread) thread.unref();
    else await thread.terminate();
  }
}

/** The program as HiGHS takes it, with the objective negated. */
function modelOf(given: Variable[], rows: Row[], objective: Linear): ModelData {
  // Without a whole number HiGHS would solve an LP, and report no dual bound.
  const variables: Variable[] = [...given, { range: [0, 1], isBinary: true }];
  const [starts, indices, values, rowLower, rowUpper]: number[][] = [[0], [], [], [], []];
  for (const { expression, isEquality } of rows) {
    let rest: Range = [expression.constant, expression.constant];
    for (const [variable, coefficient] of expression.terms) {
      checkCoefficient(coefficient);
      if (Math.abs(coefficient) > SOLVER_FEASIBILITY) {
        indices.push(variable);
        values.push(coefficient);
      } else {
        // The solver would drop so small a term. Widening the row by its range excludes nothing.
        const [low, high] = scaledRange(variables[variable].range, coefficient);
        rest = [rest[0] + low, rest[1] + high];
      }
    }
    starts.push(indices.length);
    rowLower.push(isEquality ? -rest[1] : -Infinity);
    rowUpper.push(-rest[0]);
  }
  const size = { numCols: variables.length, numRows: rows.length };
  return {
    ...size,
    offset: -objective.constant,
    colCost: variables.map((_, k) => -(objective.terms.get(k) ?? 0)),
    colLower: variables.map(({ range }) => range[0]),
    colUpper: variables.map(({ range }) => range[1]),
    integrality: Int32Array.from(variables, ({ isBinary }) => Number(isBinary)),
    rowLower,
    rowUpper,
    matrix: { format: "csr", ...size, starts, indices, values },
  };
}

function checkCoefficient(coefficient: number): void {
  if (Math.abs(coefficient) <= LARGEST_COEFFICIENT) return;
  throw new InputError(
    `The amounts, weights or valuations differ by a factor of more than ${LARGEST_COEFFICIENT}, which is too much for ` +
      "a proof to be trusted. Narrow them or the range of lies, or use audit.",
  );
}
