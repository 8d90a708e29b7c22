import { emptyProblem, type Problem, trimToBudget } from "../../market/problem.js";
import { type Matrix, zeros } from "../../support/arrays.js";
import { InputError, messageOf } from "../../support/errors.js";
import type { BatchSolver } from "../define.js";
import { loadModel, type Model } from "./model.js";
import { type FloatTensor, floatTensor } from "./runtime.js";
import { INPUTS, type NetworkSize, OUTPUTS } from "./tensors.js";

/** Vector kernels round the tail of an array in their own way. A batch padded to a multiple of this has no tail. */
const LANES = 16;

type Feeds = Record<string, FloatTensor>;

/** Some faults, such as a batch size fixed deep in the graph, show only when it runs. */
export async function triedModel(file: string, size: NetworkSize): Promise<Model> {
  const model = await loadModel(file, size);
  const problem = emptyProblem(size);
  for (const row of [...problem.valuations, ...problem.demands, problem.budget]) row.fill(1);
  await solverOf(model, size)
    .solveAll([problem])
    .catch((error) => {
      throw new InputError(`The model ${file} fails on a problem of all ones: ${messageOf(error).trim()}`);
    });
  return model;
}

export function solverOf({ session, inputs, output }: Model, size: NetworkSize): BatchSolver {
  const cellsOf = (shape: number[]): number => shape.reduce((product, length) => product * length);
  const answerShape = OUTPUTS[output].shape(size);
  const answerCells = cellsOf(answerShape);
  const read = OUTPUTS[output].reader(size);
  // Calls may overlap, so each problem has an answer of its own, and feeds are lent to one call at a time.
  const allocations = new WeakMap<Problem, Matrix>();
  const spareFeeds: (Feeds | undefined)[] = [];

  const emptyFeeds = (rows: number): Feeds =>
    Object.fromEntries(
      inputs.map((name) => {
        const shape = [rows, ...INPUTS[name].shape(size)];
        return [name, floatTensor(new Float32Array(cellsOf(shape)).fill(1), shape)];
      }),
    );

  return {
    async solveAll(problems: Problem[]): Promise<Matrix[]> {
      const blocks = Math.ceil(problems.length / LANES);
      const rows = blocks * LANES;
      const feeds = spareFeeds[blocks] ?? emptyFeeds(rows);
      spareFeeds[blocks] = undefined;
      for (const name of inputs) {
        const { data } = feeds[name];
        const { write } = INPUTS[name];
        for (let k = 0; k < problems.length; k++) write(problems[k], data, (k * data.length) / rows);
      }
      const { data, dims } = (await session.run(feeds))[output] as FloatTensor;
      spareFeeds[blocks] = feeds;
      if (data.length !== rows * answerCells) {
        throw new Error(
          `its ${output} has shape [${dims.join(", ")}], not [${rows}, ${answerShape.join(", ")}]`,
        );
      }
      for (let cell = 0; cell < problems.length * answerCells; cell++) {
        if (!Number.isFinite(data[cell])) throw new Error(`the model put ${data[cell]} in its ${output}`);
      }
      return problems.map((problem, k) => {
        let allocation = allocations.get(problem);
        if (!allocation) {
          allocation = zeros(size.agents, size.resources);
          allocations.set(problem, allocation);
        }
        read(problem, data, k * answerCells, allocation);
        return trimToBudget(allocation, problem.budget);
      });
    },
  };
}
