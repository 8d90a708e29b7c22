import { inspect } from "node:util";
import { infeasibility, type Problem } from "../market/problem.js";
import type { Market } from "../market/types.js";
import type { Round } from "../mechanisms/define.js";
import { cloneMatrix, copyVector, type Matrix } from "../support/arrays.js";
import { Fault } from "./fault.js";

function showValue(value: unknown): string {
  if (!(value instanceof Promise))
    return inspect(value, { breakLength: Infinity, maxArrayLength: 4, depth: 1 });
  // Nothing will await the promise, and an unhandled rejection would end the process before the fault is reported.
  value.catch(() => {});
  return "a promise";
}

/** The fault of returning the wrong kind of thing. */
export function wrongAnswer(plugin: string, returned: unknown, wanted: string): Fault {
  return new Fault("answers", `${plugin} returned ${showValue(returned)}, where the arena needs ${wanted}`);
}

function hasShape(matrix: Matrix, rows: number, columns: number): boolean {
  if (matrix?.length !== rows) return false;
  for (let row = 0; row < rows; row++) if (matrix[row]?.length !== columns) return false;
  return true;
}

export function checkAllocation(
  plugin: string,
  allocation: Matrix,
  demands: Matrix,
  budget: number[],
  scale: number[],
): Matrix {
  const flaw = infeasibility(allocation, demands, budget, scale);
  if (!flaw) return allocation;
  if (!hasShape(allocation, demands.length, budget.length)) {
    const advice = allocation instanceof Promise ? ". Only a one-shot's solveAll may be asynchronous" : "";
    const wanted = `an allocation of ${demands.length} agents by ${budget.length} resources${advice}`;
    throw wrongAnswer(plugin, allocation, wanted);
  }
  for (const [agent, row] of cloneMatrix(allocation).entries()) {
    const resource = row.findIndex((amount) => !Number.isFinite(amount));
    if (resource < 0) continue;
    const amount = typeof row[resource] === "string" ? `the text "${row[resource]}"` : row[resource];
    throw new Fault("finite", `${plugin} gave agent ${agent} ${amount} of resource ${resource}`);
  }
  throw new Fault("feasible", `${plugin} ${flaw}`);
}

export function checkProblem(plugin: string, problem: Problem, market: Market): void {
  const { agents, resources } = market;
  const isSound =
    problem &&
    isAmounts(problem.budget, resources) &&
    isTable(problem.valuations, agents, resources) &&
    isTable(problem.demands, agents, resources) &&
    isTable(problem.past, agents, resources);
  if (isSound) return;
  for (const field of ["valuations", "demands", "budget", "past"] as const) {
    const [matrix, rows] = field === "budget" ? [[problem.budget], 1] : [problem?.[field], agents];
    if (!hasShape(matrix, rows, resources)) {
      const size = field === "budget" ? `${resources} amounts` : `${agents} agents by ${resources} resources`;
      throw wrongAnswer(plugin, problem, `a problem whose "${field}" has ${size}`);
    }
    for (const value of matrix.flatMap((row) => Array.from(row))) {
      if (Number.isFinite(value) && value >= 0) continue;
      const message = `${plugin} posed a problem with ${showValue(value)} in its ${field}, where numbers from 0 up are needed`;
      throw new Fault(Number.isFinite(value) ? "feasible" : "finite", message);
    }
  }
}

function isAmounts(row: number[], length: number): boolean {
  if (row?.length !== length) return false;
  for (let m = 0; m < length; m++) if (!(Number.isFinite(row[m]) && row[m] >= 0)) return false;
  return true;
}

function isTable(matrix: Matrix, rows: number, columns: number): boolean {
  if (matrix?.length !== rows) return false;
  for (let i = 0; i < rows; i++) if (!isAmounts(matrix[i], columns)) return false;
  return true;
}

/**
 * Copies into the real round the memory that a plug-in left in its copy. It may hold only numbers, because an object
 * would be shared between rollouts.
 */
export function keepMemory(plugin: string, { memory }: Round, round: Round): void {
  if (!Array.isArray(memory) || !memory.every((note) => typeof note === "number"))
    throw new Fault(
      "repeatable",
      `${plugin} left ${showValue(memory)} as its memory, which holds only numbers`,
    );
  if (round.memory.length !== memory.length) round.memory.length = memory.length;
  copyVector(memory, round.memory);
}
