import { type Distribution, type Draw, exactForecast } from "../../market/distribution.js";
import { type Matrix, type Range, times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { checkSize, type Shape } from "../../support/limits.js";
import type { Locate, Path } from "../../support/validate.js";
import type { EpisodeSet } from "../scenario.js";
import type { ParsedScenario } from "../schema.js";
import { checkShape, namesOf, sizeOf, statedForecast } from "../shapes.js";
import { entitlementsOf, isDrawn, supplyOf, valuationsOf } from "../stated.js";

/** Episodes drawn from the scenario's ranges. */
export function generateEpisodes(document: ParsedScenario, locate: Locate): EpisodeSet {
  const required = <Key extends keyof ParsedScenario>(
    key: Key,
    example: string,
  ): NonNullable<ParsedScenario[Key]> => {
    const value = document[key];
    if (value === undefined)
      throw new InputError(`${locate([key])} is missing. Add it, as in \`${key}: ${example}\`.`);
    return value;
  };
  const shape: Shape = {
    agents: sizeOf(required("agents", "2")),
    resources: sizeOf(required("resources", "2")),
    rounds: required("rounds", "5"),
  };
  checkSize(shape, (axis) => locate(axis ? [axis] : []), "Make the market smaller.");
  const names = namesOf(document, shape, locate);
  const frame = { names, shape, locate };
  const scaleOf = (scale: number[] | Matrix | undefined, path: Path): Matrix => {
    checkShape(scale, ["agents", "resources"], shape, path, locate);
    return times(shape.agents, (agent) => {
      const row = scale?.[agent] ?? 1;
      return typeof row === "number" ? times(shape.resources, () => row) : row;
    });
  };
  const valuations = required("valuations", "{ uniform: [0.1, 1] }");
  const { uniform, probability = 1, scale } = required("demands", "{ uniform: [0.1, 1] }");
  const distribution: Distribution = {
    rounds: shape.rounds,
    ...supplyOf(document, frame),
    ...entitlementsOf(document, frame),
    valuations: isDrawn(valuations)
      ? { uniform: valuations.uniform, scale: scaleOf(valuations.scale, ["valuations", "scale"]) }
      : { uniform: [1, 1], scale: valuationsOf(valuations, frame) },
    demands: { uniform, probability, scale: scaleOf(scale, ["demands", "scale"]) },
  };
  const forecast = document.forecast ? statedForecast(document, shape, locate) : exactForecast(distribution);
  return {
    names,
    rounds: shape.rounds,
    source: { kind: "generated", distribution, forecast },
    lies: {
      valuation: reach(distribution.valuations),
      demand: reach(distribution.demands).map(([, high]) => [0, high]),
    },
    notes: [],
  };
}

/** For each resource, the least and the most that any agent can draw. */
function reach({ uniform: [low, high], scale }: Draw): Range[] {
  return scale[0].map((_, m) => {
    const column = scale.map((row) => row[m]);
    return [low * Math.min(...column), high * Math.max(...column)];
  });
}
