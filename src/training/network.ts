import { FEATURES, type NetworkSize } from "../mechanisms/network/tensors.js";
import { normal, type Random } from "../support/random.js";
import { BATCH, toOnnx } from "./compile.js";
import {
  add,
  concat,
  constant,
  divide,
  expand,
  gemm,
  input,
  less,
  matmul,
  multiply,
  reshape,
  scalar,
  sizeOf,
  subtract,
  sumOver,
  tanh,
  type Value,
} from "./graph.js";

/** The numbers of each parameter, in the order of `parameterShapes`. */
export type Weights = Float32Array[];

const HIDDEN_LAYERS = 3;
const [OWN_HEAD, WITHHELD_HEAD] = [HIDDEN_LAYERS, HIDDEN_LAYERS + 1];
/** The synthetic agent starts with 2% of an agent's share. */
const FIRST_WITHHELD_SCORE = -4;

/**
 * A matrix and a bias for each layer. Every agent's features pass through the same layers. The fourth has two
 * heads: one scores the agent, and the mean of the other over agents scores the synthetic agent.
 */
export function parameterShapes({ resources }: NetworkSize): number[][] {
  const width = Math.min(Math.max(8 * resources, 16), 64);
  const layers = [
    [width, FEATURES * resources],
    [width, width],
    [width, width],
    [resources, width],
    [resources, width],
  ];
  return layers.flatMap((matrix) => [matrix, [matrix[0], 1]]);
}

/** The heads start flat, so training starts from equal shares, which no false valuation can improve. */
export function initialWeights(size: NetworkSize, random: Random): Weights {
  return parameterShapes(size).map((shape, index) => {
    const [layer, isBias] = [index >> 1, index % 2 === 1];
    const values = new Float32Array(sizeOf(shape));
    if (layer < HIDDEN_LAYERS) return values.map(() => normal(random) * (isBias ? 0.3 : shape[1] ** -0.5));
    return layer === WITHHELD_HEAD && isBias ? values.fill(FIRST_WITHHELD_SCORE) : values;
  });
}

/** With a scale of 1 the same network, and with 0 one that gives the first scores, whatever it is told. */
export function shrunk(weights: Weights, scale: number): Weights {
  return weights.map((values, index) => {
    const first = index === weights.length - 1 ? FIRST_WITHHELD_SCORE : 0;
    return index >> 1 < HIDDEN_LAYERS ? values : values.map((value) => first + scale * (value - first));
  });
}

/** Scores as `[agent][resource][game]`, from valuations and a past laid out alike, where each whole resource is 1. */
export function network(
  parameters: Value[],
  valuations: Value,
  past: Value,
): { own: Value; withheld: Value } {
  const [agents, resources] = past.shape;
  const layer = (index: number, x: Value): Value =>
    add(matmul(parameters[2 * index], x), parameters[2 * index + 1]);
  const mean = (x: Value): Value => multiply(sumOver(x, 0), scalar(1 / agents));
  const orIndifferent = add(valuations, less(sumOver(valuations, 1), scalar(1e-30)));
  const worth = divide(orIndifferent, sumOver(orIndifferent, 1));
  const taste = subtract(multiply(worth, scalar(resources)), scalar(1));
  const held = multiply(past, scalar(agents));
  let hidden = concat([taste, held].flatMap((own) => [own, expand(mean(own), own.shape)]));
  for (let index = 0; index < HIDDEN_LAYERS; index++) hidden = tanh(layer(index, hidden));
  return { own: layer(OWN_HEAD, hidden), withheld: layer(WITHHELD_HEAD, mean(hidden)) };
}

/** The same network with a row for each agent, which takes the fewest operators: in small batches they are the cost. */
export function exportNetwork(size: NetworkSize, weights: Weights, metadata: object): Uint8Array {
  const { agents, resources } = size;
  const shapes = parameterShapes(size);
  /** With several copies, a row holds that many inputs, and the layer gives the mean of its answers. */
  const layer = (index: number, rows: Value, copies = 1): Value => {
    const [outputs, inputs] = shapes[2 * index];
    const length = copies * inputs;
    const matrix = Float32Array.from(
      { length: outputs * length },
      (_, cell) => weights[2 * index][Math.floor(cell / length) * inputs + (cell % inputs)] / copies,
    );
    return gemm(rows, constant([outputs, length], matrix), constant([outputs], weights[2 * index + 1]));
  };
  const features = input([BATCH, agents, FEATURES * resources]);
  let hidden = reshape(features, [BATCH, FEATURES * resources]);
  for (let index = 0; index < HIDDEN_LAYERS; index++) hidden = tanh(layer(index, hidden));
  const own = reshape(layer(OWN_HEAD, hidden), [BATCH, agents * resources]);
  const withheld = layer(WITHHELD_HEAD, reshape(hidden, [BATCH, agents * hidden.shape[1]]), agents);
  const scores = reshape(concat([own, withheld]), [BATCH, agents + 1, resources]);
  return toOnnx({ features }, { scores }, metadata);
}
