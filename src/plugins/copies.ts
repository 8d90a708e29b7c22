import type { Problem } from "../market/problem.js";
import type { Round } from "../mechanisms/define.js";
import { copyVector, type Matrix, times, zeroVector } from "../support/arrays.js";

// A plug-in is handed only copies. They reuse their buffers, and are made whole again for each call.

/** A vector that is filled anew for each call. */
class VectorCopy {
  private vector: number[] = [];

  of(from: number[]): number[] {
    if (this.vector.length !== from.length) this.vector = zeroVector(from.length);
    return copyVector(from, this.vector);
  }
}

/** A matrix that is filled anew for each call. Its list of rows stays private, since a plug-in could reorder or replace them. */
export class MatrixCopy {
  private readonly rows: Matrix = [];

  of(from: Matrix): Matrix {
    const { rows } = this;
    for (let i = 0; i < from.length; i++) {
      if (rows[i]?.length !== from[i].length) rows[i] = zeroVector(from[i].length);
      copyVector(from[i], rows[i]);
    }
    return rows.slice();
  }
}

/** Each copy is good until the next is made. */
export function problemCopier(): (problem: Problem) => Problem {
  const [valuations, demands, past] = times(3, () => new MatrixCopy());
  const budget = new VectorCopy();
  return (problem) => ({
    valuations: valuations.of(problem.valuations),
    demands: demands.of(problem.demands),
    budget: budget.of(problem.budget),
    past: past.of(problem.past),
  });
}

export function roundCopier(): (round: Round) => Round {
  const [valuations, demands, past] = times(3, () => new MatrixCopy());
  const [remaining, capacity] = times(2, () => new VectorCopy());
  return (round) => ({
    round: round.round,
    valuations: valuations.of(round.valuations),
    heard: round.heard.slice(),
    demands: demands.of(round.demands),
    remaining: remaining.of(round.remaining),
    capacity: capacity.of(round.capacity),
    past: past.of(round.past),
    memory: round.memory.slice(),
  });
}
