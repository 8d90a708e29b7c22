import { setImmediate } from "node:timers/promises";
import type { Scenario } from "../scenario/scenario.js";
import { mean, times, zeroVector } from "../support/arrays.js";
import { stream } from "../support/random.js";
import { adam } from "./adam.js";
import { attack, type GradientAttack } from "./attack.js";
import { type Batch, batchSize, drawBatch } from "./batch.js";
import { compileEpisode, type EpisodeGraph } from "./episode-graph.js";
import { exportNetwork, initialWeights, shrunk, type Weights } from "./network.js";
import { Setting } from "./setting.js";
import { type Score, UTILITY_FLOOR, validator } from "./validation.js";

const FORMAT_VERSION = 1;
/** This is a share of the mean utility of an equal split. */
const DEFAULT_EPSILON = 0.02;
const LEARNING_RATE = 0.005;
const DUAL_RATE = 0.02;
/** The multipliers aim under ε, so that most checkpoints are within it. */
const MARGIN = 0.95;
const STEPS_BETWEEN_CHECKPOINTS = 100;
const HELD_OUT_BATCHES = 16;
/** A last model that is above ε is drawn back towards equal shares, by these factors in turn, until it is within. */
const SHRINK_FACTORS = [1, 0.98, 0.95, 0.9, 0.8, 0.65, 0.5, 0.25];

interface TrainingOptions {
  steps: number;
  /** The bound on mean full exploitability, in the scenario's units of utility. */
  epsilon?: number;
  /** Those to train under. By default, `sama:exs-net`. */
  mechanisms?: string[];
}

export interface Checkpoint {
  step: number;
  epsilon: number;
  /** One for each scenario under each mechanism. */
  scores: Score[];
  /** γ, for each agent in each of those. */
  multipliers: number[];
  /** The ONNX file. */
  model: Uint8Array;
}

/** The mean welfare and the largest exploitability among the scores. */
export function overall({ scores }: Checkpoint): Pick<Score, "welfare" | "exploitability"> {
  return {
    welfare: mean(scores.map(({ welfare }) => welfare)),
    exploitability: Math.max(...scores.map(({ exploitability }) => exploitability)),
  };
}

/** Within ε, more welfare is better. Beyond it, less exploitability is. */
export function better(a: Checkpoint, b: Checkpoint): Checkpoint {
  const excess = (one: Checkpoint): number => Math.max(overall(one).exploitability - one.epsilon, 0);
  return (excess(a) - excess(b) || overall(b).welfare - overall(a).welfare) > 0 ? b : a;
}

/**
 * Primal-dual training on whole episodes. Each step climbs `Σ log u[i] − Σ γ[i] · gain[i]`, then raises γ[i] if
 * agent i's gain is above ε, and lowers it if not. An aborted signal ends it early, with a last checkpoint.
 */
export async function* train(
  scenarios: Scenario[],
  { steps, mechanisms = ["sama:exs-net"], ...options }: TrainingOptions,
  signal?: AbortSignal,
): AsyncGenerator<Checkpoint> {
  const settings = scenarios.flatMap((scenario) => mechanisms.map((name) => new Setting(scenario, name)));
  const size = batchSize(settings);
  const { agents } = size;
  const { seed } = scenarios[0];
  const { epsilon = Number((DEFAULT_EPSILON * settings[0].unit).toPrecision(2)) } = options;
  const random = stream("train", seed);
  const draw = (): Batch => drawBatch(settings, size, random);
  const graph = await compileEpisode(size);
  const score = await validator(settings, graph, times(HELD_OUT_BATCHES, draw));
  const weights = initialWeights(size, random);
  const climb = adam(weights);
  const multipliers = zeroVector(agents * settings.length);
  const record = {
    version: FORMAT_VERSION,
    agents,
    resources: size.resources,
    epsilon,
    seed,
    steps,
    mechanisms,
    scenarios: scenarios.map(originOf),
  };

  const checkpoint = async (step: number, of: Weights): Promise<Checkpoint> => {
    const model = exportNetwork(size, of, { ...record, step });
    return { step, epsilon, scores: await score(of), multipliers: [...multipliers], model };
  };

  let step = 0;
  for (; step < steps && !signal?.aborted; step++) {
    if (step % STEPS_BETWEEN_CHECKPOINTS === 0) yield await checkpoint(step, weights);
    const batch = draw();
    const found = await attack(graph, weights, batch, random);
    const rate = (LEARNING_RATE * (1 + Math.cos((Math.PI * step) / steps))) / 2;
    climb(await lagrangianSlopes(graph, weights, batch, found, multipliers), rate);
    multipliers.forEach((multiplier, liar) => {
      const gains = found.gains.filter((_, game) => game % multipliers.length === liar);
      const gain = batch.games[liar].setting.unit * mean([...gains]);
      // γ spans orders of magnitude between a loose bound and a tight one, so it moves in proportion to itself.
      const excess = Math.min(gain / (MARGIN * epsilon) - 1, 5);
      multipliers[liar] = Math.max(multiplier + DUAL_RATE * (multiplier + 0.3) * excess, 0);
    });
    // Inference never returns to the event loop, where Ctrl-C is heard.
    await setImmediate();
  }
  for (const scale of SHRINK_FACTORS) {
    const last = await checkpoint(step, shrunk(weights, scale));
    yield last;
    if (overall(last).exploitability <= epsilon) return;
  }
}

/** The gradient by the weights, with the lies held still. */
async function lagrangianSlopes(
  graph: EpisodeGraph,
  weights: Weights,
  batch: Batch,
  { truthful, lies, gains }: GradientAttack,
  multipliers: number[],
): Promise<Float32Array[]> {
  const [agents, count] = [truthful.length / gains.length, gains.length];
  const onLies = new Float32Array(truthful.length);
  gains.forEach((gain, game) => {
    if (gain > 0) onLies[(game % agents) * count + game] = -multipliers[game % multipliers.length] / count;
  });
  const onTruth = truthful.map(
    (utility, seat) => 1 / (utility + UTILITY_FLOOR) / truthful.length - onLies[seat],
  );
  const honest = await graph.byWeights(weights, batch, batch.truth, onTruth);
  const lying = await graph.byWeights(weights, batch, lies, onLies);
  return honest.gradients.map((gradients, index) =>
    gradients.map((gradient, k) => gradient + lying.gradients[index][k]),
  );
}

/** What a model's metadata says of a scenario that it was trained on. */
function originOf({ name, source, lies, lambda, episodes }: Scenario): object {
  return {
    name,
    lambda,
    lies,
    ...(source.kind === "generated" ? { distribution: source.distribution } : { episodes }),
  };
}
