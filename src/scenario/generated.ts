import { times } from "../market/arrays.js";
import { type Distribution, type Draw, exactForecast } from "../market/distribution.js";
import { InputError } from "../market/errors.js";
import type { Matrix, Range } from "../market/types.js";
import type { Population } from "./scenario.js";
import type { ParsedScenario } from "./schema.js";
import { budgetOf, checkShape, namesOf, type Shape, statedForecast } from "./shapes.js";
import type { Locate, Path } from "./validate.js";

/** Episodes drawn from the scenario's ranges. */
export function generatedPopulation(document: ParsedScenario, locate: Locate): Population {
  const required = <Key extends keyof ParsedScenario>(
    key: Key,
    example: string,
  ): NonNullable<ParsedScenario[Key]> => {
    const value = document[key];
    if (value === undefined)
      throw new InputError(`${locate([key])} is missing. Add it, as in \`${key}: ${example}\`.`);
    return value;
  };
  const size = (members: number | string[]): number =>
    typeof members === "number" ? members : members.length;
  const shape: Shape = {
    agents: size(required("agents", "2")),
    resources: size(required("resources", "2")),
    rounds: required("rounds", "5"),
  };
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
    budget: budgetOf(document.budget, shape, ["budget"], locate),
    valuations: Array.isArray(valuations)
      ? { uniform: [1, 1], scale: scaleOf(valuations, ["valuations"]) }
      : { uniform: valuations.uniform, scale: scaleOf(valuations.scale, ["valuations", "scale"]) },
    demands: { uniform, probability, scale: scaleOf(scale, ["demands", "scale"]) },
  };
  const forecast = document.forecast ? statedForecast(document, shape, locate) : exactForecast(distribution);
  return {
    names: {
      agents: namesOf(document, "agents", shape, locate),
      resources: namesOf(document, "resources", shape, locate),
    },
    rounds: shape.rounds,
    source: { kind: "generated", distribution, forecast },
    lies: {
      valuation: reach(distribution.valuations),
      demand: reach(distribution.demands).map(([, high]) => [0, high]),
    },
    notes: [],
  };
}

/** By resource, the least and the most that any agent can draw. */
function reach({ uniform: [low, high], scale }: Draw): Range[] {
  return scale[0].map((_, m) => {
    const column = scale.map((row) => row[m]);
    return [low * Math.min(...column), high * Math.max(...column)];
  });
}
