import { z } from "zod";
import { cloneVector, type Matrix, type Range } from "../support/arrays.js";
import { between, type Random } from "../support/random.js";
import { amount, type Forecast, type Instance, matrix, ranges, termsSchema } from "./types.js";

/** Each cell is its `scale` times a draw from `uniform`. */
const drawSchema = z.object({ uniform: ranges.element, scale: matrix });
export type Draw = z.infer<typeof drawSchema>;

export const distributionSchema = termsSchema.extend({
  rounds: z.int().min(1),
  valuations: drawSchema,
  /** A demand is present with `probability`, and otherwise 0. */
  demands: drawSchema.extend({ probability: amount }),
});
/** A distribution over instances. Every cell is drawn independently. */
export type Distribution = z.infer<typeof distributionSchema>;

/** Each agent draws from its own streams, round by round, so more agents or rounds extend the same instance. */
export function sampleInstance(
  { rounds, valuations, demands, ...terms }: Distribution,
  streamOf: (purpose: string, agent: number) => Random,
): Instance {
  const demandStreams = demands.scale.map((_, agent) => streamOf("demands", agent));
  const drawDemand = (scale: number, random: Random): number => {
    const size = scale * between(random, ...demands.uniform);
    return random() < demands.probability ? size : 0;
  };
  return {
    ...terms,
    valuations: valuations.scale.map((scales, agent) => {
      const random = streamOf("valuations", agent);
      return scales.map((scale) => scale * between(random, ...valuations.uniform));
    }),
    demands: Array.from({ length: rounds }, () =>
      demands.scale.map((scales, agent) =>
        cloneVector(scales.map((scale) => drawDemand(scale, demandStreams[agent]))),
      ),
    ),
  };
}

/** The exact moments of p-Bernoulli times uniform: variance = p·width²/12 + p(1 − p)·middle². */
export function exactForecast({ demands }: Distribution): Forecast {
  const { uniform, probability, scale } = demands;
  const width = uniform[1] - uniform[0];
  const variance = (probability * width ** 2) / 12 + probability * (1 - probability) * middle(uniform) ** 2;
  return {
    mean: scaleMatrix(scale, probability * middle(uniform)),
    std: scaleMatrix(scale, Math.sqrt(variance)),
  };
}

export function meanValuations({ valuations }: Distribution): Matrix {
  return scaleMatrix(valuations.scale, middle(valuations.uniform));
}

export function middle([low, high]: Range): number {
  return (low + high) / 2;
}

function scaleMatrix(matrix: Matrix, factor: number): Matrix {
  return matrix.map((row) => row.map((cell) => cell * factor));
}
