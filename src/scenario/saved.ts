import { z } from "zod";

// The market's data as the program itself writes it, in a witness or a queued unit.

export const amount = z.number().min(0);
const vector = z.array(amount).min(1);
export const matrix = z.array(vector).min(1);
const table = z.union([amount, matrix, z.array(matrix).min(1)]);
export const ranges = z.array(z.tuple([amount, amount]));

export const lie = z.object({ valuations: vector, demands: matrix });
export const lieBounds = z.object({ valuation: ranges, demand: ranges });
export const names = z.object({ agents: z.array(z.string()), resources: z.array(z.string()) });

export const episode = z.object({
  index: z.int().min(0),
  instance: z.object({ budget: vector, valuations: matrix, demands: z.array(matrix).min(1) }),
  forecast: z.object({ mean: table, std: table }).nullable(),
  expectedValuations: matrix,
});
