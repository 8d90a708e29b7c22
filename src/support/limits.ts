import { InputError } from "./errors.js";
import { grouped } from "./text.js";

const MEGABYTE = 1_000_000;

export const LIMITS = {
  agents: 10_000,
  resources: 100,
  rounds: 1_000_000,
  /** Agents × resources × rounds, in one generated episode, or in all the episodes of a list or trace. */
  demands: 10_000_000,
  /** Keeps sums of squares within the range of a double. */
  amount: 1e100,
  scenarioBytes: 20 * MEGABYTE,
  /** The numbers, words and brackets in a scenario. The parser takes about a kilobyte for each. */
  scenarioValues: 1_000_000,
  aliases: 10_000,
  /** The values that a scenario's YAML aliases may expand to, in all. */
  aliasedValues: 1_000_000,
  /** The size of a trace file, both as it is and once unpacked. */
  traceBytes: 200 * MEGABYTE,
  /** The same for a log that is read as whole jobs. A million jobs from sacct take about 200 MB. */
  jobLogBytes: 300 * MEGABYTE,
  /** The jobs in one queue. */
  jobs: 2_000_000,
  /** Rows × columns, used or not. */
  tableCells: 20_000_000,
  tableColumns: 50_000,
  /** How far into a text the header may end. */
  headerCharacters: 5_000_000,
  /** The rounds that each job of a log runs in, added up over the jobs. */
  jobRounds: 1_000_000_000,
};

export interface Shape {
  rounds: number;
  agents: number;
  resources: number;
}

export function checkLimit(count: number, limit: number, what: string, place: string, remedy: string): void {
  if (count <= limit) return;
  throw new InputError(
    `${place} has ${grouped(count)} ${what}, and the limit is ${grouped(limit)}. ${remedy}`,
  );
}

export function checkCells(count: number, place: string): void {
  checkLimit(count, LIMITS.tableCells, "cells or more", place, "Remove the rows or columns you do not need.");
}

export function checkColumns(count: number, place: string): void {
  checkLimit(
    count,
    LIMITS.tableColumns,
    "columns",
    place,
    "Remove the columns you do not need, or write a row for each request.",
  );
}

/** Refuses a market that is too large. Call it before allocating anything of this shape. */
export function checkSize(
  shape: Shape,
  placeOf: (axis?: keyof Shape) => string,
  remedy: string,
  episodes = 1,
): void {
  for (const axis of ["agents", "resources", "rounds"] as const)
    checkLimit(shape[axis], LIMITS[axis], axis, placeOf(axis), remedy);
  const rounds = shape.rounds * episodes;
  const factors = `${grouped(shape.agents)} agents × ${shape.resources} resources × ${grouped(rounds)} rounds`;
  const demands = shape.agents * shape.resources * rounds;
  checkLimit(demands, LIMITS.demands, `demands (${factors})`, placeOf(), remedy);
}
