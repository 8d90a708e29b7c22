import { z } from "zod";
import type { Registry } from "../../arena/registry.js";
import { marketOf } from "../../market/market.js";
import { solveEach } from "../../mechanisms/spec.js";
import { defineTask, type Runner, resultOf } from "../../runner/task.js";
import { matrix, vector, weight } from "../../scenario/schema.js";
import { checkShape } from "../../scenario/shapes.js";
import { type Matrix, zeros } from "../../support/arrays.js";
import { InputError, messageOf, RunError } from "../../support/errors.js";
import { checkSize } from "../../support/limits.js";
import { validate, within } from "../../support/validate.js";

/** What `solve` is asked. Each matrix is indexed `[agent][resource]`. */
export interface SolveInput {
  /** What a unit of each resource is worth to each agent. */
  valuations: Matrix;
  /** The most that each agent may be given. */
  demands: Matrix;
  /** What there is of each resource. */
  budget: number[];
  /** What each agent has already received. By default nothing. */
  past?: Matrix;
  /** Each agent's entitlement, relative to the others'. By default they are equal. */
  weights?: number[];
}

const inputSchema: z.ZodType<SolveInput> = z.strictObject(
  {
    valuations: matrix,
    demands: matrix,
    budget: vector,
    past: matrix.optional(),
    weights: z.array(weight, { error: "must be a list, with one number for each agent" }).optional(),
  },
  { error: "must be { valuations, demands, budget }" },
);

const solveUnitSchema = z.object({ task: z.literal("solve"), mechanism: z.string(), input: inputSchema });
type SolveUnit = z.infer<typeof solveUnitSchema>;

interface AllocationEntry {
  type: "allocation";
  allocation: Matrix;
}

/** Checks a caller's problem. The unit holds a copy of it. */
export function solveUnit(mechanism: string, given: SolveInput): SolveUnit {
  if (typeof mechanism !== "string")
    throw new InputError('solve takes the name of a mechanism first, as in solve("pf", problem).');
  const locate = within("the problem");
  const input = validate(inputSchema, given, locate);
  const shape = { rounds: 1, agents: input.valuations.length, resources: input.budget.length };
  checkSize(shape, () => locate([]), "Solve a smaller one.");
  for (const key of ["valuations", "demands", "past"] as const)
    checkShape(input[key], ["agents", "resources"], shape, [key], locate);
  checkShape(input.weights, ["agents"], shape, ["weights"], locate);
  return { task: "solve", mechanism, input };
}

/** The mechanism is set up for a market of one round, of which nothing is known beforehand. */
export async function allocationOf({ mechanism, input }: SolveUnit, registry: Registry): Promise<Matrix> {
  const oneShot = registry.oneShot(mechanism);
  const { valuations, demands, budget, weights, past = zeros(demands.length, budget.length) } = input;
  const instance = { valuations, demands: [demands], budget, weights };
  const expectedValuations = valuations.map((row) => row.map(() => 1));
  const market = marketOf({ index: 0, instance, forecast: null, expectedValuations }, 0);
  try {
    const solver = await oneShot.create(market, oneShot.settings);
    return (await solveEach(solver, [{ valuations, demands, budget, past }]))[0];
  } catch (cause) {
    if (cause instanceof InputError || cause instanceof RunError) throw cause;
    throw new RunError(`Mechanism ${mechanism} failed: ${messageOf(cause)}.`, { cause });
  }
}

export const solveTask = defineTask(
  solveUnitSchema,
  async (unit, registry): Promise<AllocationEntry[]> => [
    { type: "allocation", allocation: await allocationOf(unit, registry) },
  ],
);

export async function solveOn(runner: Runner, unit: SolveUnit): Promise<Matrix> {
  return (await resultOf<AllocationEntry>(runner, unit))[0].allocation;
}
