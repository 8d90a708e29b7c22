// The thread in which HiGHS runs. A solve blocks its thread, and only a thread of its own can be ended in the middle.

import { parentPort } from "node:worker_threads";
import highsModule, { type Highs, type Model, type ModelData, type OptionValue } from "highs";
import type { Message } from "../../model/solver-thread.js";

export interface HighsRequest {
  /** It is minimised. */
  model: ModelData;
  options: Record<string, OptionValue>;
}

/** `bound` is the dual bound so far, and -Infinity if there is none yet. */
export interface HighsProgress {
  bound: number;
  nodes: number;
}

export interface HighsAnswer extends HighsProgress {
  /** The best solution, if there is one. */
  values?: Float64Array;
  /** Set if HiGHS gave up, as it may on numbers that it cannot handle. */
  hasFailed?: boolean;
}

/** Progress is told by nodes and not by time, so that a unit gives the same entries every time. */
const NODES_PER_REPORT = 250;
const MOST_HEAP_BYTES = 256_000_000;

// The package's typings are CommonJS, but its ES module has the loader itself as its default export.
const highs: Highs = await (highsModule as unknown as () => Promise<Highs>)();
const { callbackType, modelStatus, solutionStatus } = highs.constants;

function post(message: Message<HighsAnswer, HighsProgress>): void {
  parentPort?.postMessage(message);
}

function solve(model: Model, options: HighsRequest["options"]): HighsAnswer {
  model.options.set({ output_flag: false, ...options });
  let reported = 0;
  const { modelStatus: status } = model.run({
    [callbackType.mipInterrupt]({ data }) {
      const nodes = Number(data.mip_node_count ?? 0);
      if (nodes < reported + NODES_PER_REPORT) return;
      reported = nodes;
      post({ progress: { bound: data.mip_dual_bound ?? -Infinity, nodes } });
    },
  });
  const nodes = Math.max(Number(model.info.get("mip_node_count")), 0);
  if (status === modelStatus.infeasible) return { bound: Infinity, nodes };
  if (status !== modelStatus.optimal && status !== modelStatus.solutionLimit)
    return { bound: -Infinity, nodes, hasFailed: true };
  const isSolved = model.info.get("primal_solution_status") === solutionStatus.feasible;
  return {
    bound: Number(model.info.get("mip_dual_bound")),
    nodes,
    values: isSolved ? model.getSolution().colValue : undefined,
  };
}

parentPort?.on("message", ({ model, options }: HighsRequest) => {
  const answer = highs.withModel(model, (held) => solve(held, options));
  post({ answer, isSpent: highs.memoryBytes > MOST_HEAP_BYTES });
});
