import { times } from "../support/arrays.js";
import { FLOAT32_ROUNDING } from "../support/tolerances.js";
import type { Batch, BatchSize, Reports } from "./batch.js";
import { compile } from "./compile.js";
import {
  add,
  clip,
  constant,
  differentiate,
  divide,
  exp,
  input,
  less,
  multiply,
  reshape,
  scalar,
  sizeOf,
  subtract,
  sumOver,
  type Value,
} from "./graph.js";
import { network, parameterShapes, type Weights } from "./network.js";

/** `[agent][game]`. */
export type ByAgent = Float32Array;

type Differentiate = (
  weights: Weights,
  batch: Batch,
  reports: Reports,
  cotangent: ByAgent,
) => Promise<{ utilities: ByAgent; gradients: Float32Array[] }>;

/** Whole episodes over the network. Gradients are those of `Σ cotangent · utilities`. */
export interface EpisodeGraph {
  utilities(weights: Weights, batch: Batch, reports: Reports): Promise<ByAgent>;
  byWeights: Differentiate;
  byReports: Differentiate;
}

/** A `Batch` and its reports, as inputs of the graph. */
interface Sources {
  parameters: Value[];
  truth: Value[];
  reports: Value[];
  budget: Value;
  remembers: Value;
  beta: Value[];
}

export async function compileEpisode(size: BatchSize): Promise<EpisodeGraph> {
  const { agents, resources, rounds, count } = size;
  const parameters = parameterShapes(size).map(input);
  const [truth, reports] = times(2, () => times(rounds + 1, () => input([agents, resources, count])));
  const [budget, remembers] = [input([1, resources, count]), input([1, 1, count])];
  const beta = times(rounds, () => input([agents, 1, count]));
  const cotangent = input([agents, 1, count]);
  const utilities = play({ parameters, truth, reports, budget, remembers, beta });

  const inputs = [...parameters, ...truth, ...reports, budget, remembers, ...beta];
  const feed = (weights: Weights, batch: Batch, reported: Reports): Float32Array[] => [
    ...weights,
    ...batch.truth,
    ...reported,
    batch.budget,
    batch.remembers,
    ...batch.beta,
  ];
  const by = async (sources: Value[]): Promise<Differentiate> => {
    const run = await compile(
      [...inputs, cotangent],
      [utilities, ...differentiate(utilities, cotangent, sources)],
    );
    return async (weights, batch, reported, weighting) => {
      const [result, ...gradients] = await run([...feed(weights, batch, reported), weighting]);
      return { utilities: result, gradients };
    };
  };
  const forward = await compile(inputs, [utilities]);
  return {
    utilities: async (...given) => (await forward(feed(...given)))[0],
    byWeights: await by(parameters),
    byReports: await by(reports),
  };
}

/** The arena's rounds of `sama:exs-net` or `independent:exs-net`, as an expression that has derivatives. */
function play({ parameters, truth, reports, budget, remembers, beta }: Sources): Value {
  const [[values, ...needs], [valuations, ...demands]] = [truth, reports];
  const nothing = constant(values.shape, new Float32Array(sizeOf(values.shape)));
  let [past, used, asked] = [nothing, nothing, nothing];
  demands.forEach((demand, t) => {
    asked = add(asked, demand);
    const heard = less(scalar(0), sumOver(asked, 1));
    const told = multiply(past, remembers);
    const left = subtract(budget, sumOver(subtract(past, told), 0));
    const whole = multiply(left, less(scalar(FLOAT32_ROUNDING), left));
    const { own, withheld } = network(parameters, multiply(multiply(valuations, heard), whole), told);
    const holdings = waterFill(exp(own), exp(withheld), told, add(told, divide(demand, beta[t])), whole);
    const allocation = multiply(beta[t], subtract(holdings, told));
    const excess = subtract(allocation, needs[t]);
    used = add(used, subtract(allocation, multiply(excess, less(scalar(FLOAT32_ROUNDING), excess))));
    past = add(past, allocation);
  });
  return sumOver(multiply(values, used), 1);
}

/**
 * Each agent's holding `clip(share · L, floor, cap)`, at the level L where these and `withheld · L` make up the
 * whole. Once it is known who is at a floor or a cap, L has a closed form.
 */
function waterFill(shares: Value, withheld: Value, floor: Value, cap: Value, whole: Value): Value {
  const [agents, ...rest] = shares.shape;
  const volumeOnReaching = (holding: Value): Value => {
    const level = divide(holding, shares);
    const holdings = clip(multiply(reshape(level, [agents, 1, ...rest]), shares), floor, cap);
    return add(reshape(sumOver(holdings, 1), shares.shape), multiply(withheld, level));
  };
  const full = less(volumeOnReaching(cap), whole);
  const started = less(volumeOnReaching(floor), whole);
  const fixed = add(multiply(full, cap), multiply(subtract(scalar(1), started), floor));
  const rising = multiply(subtract(started, full), shares);
  const level = divide(subtract(whole, sumOver(fixed, 0)), add(withheld, sumOver(rising, 0)));
  return add(fixed, multiply(rising, level));
}
