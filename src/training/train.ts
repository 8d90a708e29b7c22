import { setImmediate } from "node:timers/promises";
import { mean, times, zeroVector } from "../market/arrays.js";
import { stream } from "../market/random.js";
import type { Scenario } from "../scenario/scenario.js";
import { adam } from "./adam.js";
import { type Attack, attack } from "./attack.js";
import { type Batch, Games } from "./batch.js";
import { exportNetwork, initialWeights, type Weights } from "./network.js";
import { compileRollout, type Rollout } from "./rollout.js";
import { type Score, UTILITY_FLOOR, yardstick } from "./yardstick.js";

const FORMAT_VERSION = 1;
/** Of the mean utility of an equal split. */
const DEFAULT_EPSILON = 0.02;
const LEARNING_RATE = 0.005;
const DUAL_RATE = 0.01;
/** The multipliers aim under ε, so that most checkpoints are within it. */
const MARGIN = 0.95;
const CHECKPOINTS = 40;
const HELD_OUT_BATCHES = 16;

export interface TrainingOptions {
  steps: number;
  /** The bound on mean full exploitability, in the scenario's units of utility. */
  epsilon?: number;
}

export interface Checkpoint extends Score {
  step: number;
  epsilon: number;
  /** γ, by agent. */
  multipliers: number[];
  /** The ONNX file. */
  model: Uint8Array;
}

/** Within ε, more welfare is better. Beyond it, less exploitability is. */
export function better(a: Checkpoint, b: Checkpoint): Checkpoint {
  const excess = ({ exploitability, epsilon }: Checkpoint): number => Math.max(exploitability - epsilon, 0);
  return (excess(a) - excess(b) || b.welfare - a.welfare) > 0 ? b : a;
}

/**
 * Primal-dual training on whole episodes of SAMA. Each step climbs `Σ log u[i] − Σ γ[i] · gain[i]`, then raises
 * γ[i] if agent i's gain is above ε, and lowers it if not. An aborted signal ends it after one more checkpoint.
 */
export async function* train(
  scenario: Scenario,
  options: TrainingOptions,
  signal?: AbortSignal,
): AsyncGenerator<Checkpoint> {
  const games = new Games(scenario);
  const { agents, unit } = games;
  const { steps, epsilon = Number((DEFAULT_EPSILON * unit).toPrecision(2)) } = options;
  // Each agent is the liar in the same number of games.
  const count = agents * Math.ceil(Math.min(128, 2048 / agents) / agents);
  const random = stream("train", scenario.seed);
  const rollout = await compileRollout(games, count);
  const score = await yardstick(
    games,
    rollout,
    times(HELD_OUT_BATCHES, () => games.draw(count, random)),
  );
  const weights = initialWeights(games, random);
  const climb = adam(weights);
  const multipliers = zeroVector(agents);

  for (let step = 0; ; step++) {
    const last = step === steps || signal?.aborted;
    if (last || step % Math.max(Math.ceil(steps / CHECKPOINTS), 50) === 0) {
      const model = exportNetwork(games, weights, metadataOf(scenario, { epsilon, steps, step }));
      yield { step, epsilon, multipliers: [...multipliers], model, ...(await score(weights)) };
    }
    if (last) return;
    const batch = games.draw(count, random);
    const found = await attack(rollout, weights, batch, random);
    const rate = (LEARNING_RATE * (1 + Math.cos((Math.PI * step) / steps))) / 2;
    climb(await lagrangianSlopes(rollout, weights, batch, found, multipliers), rate);
    multipliers.forEach((multiplier, agent) => {
      const gain = unit * mean([...found.gains.filter((_, game) => game % agents === agent)]);
      // γ spans orders of magnitude between a loose bound and a tight one, so it moves in proportion to itself.
      const excess = Math.min(gain / (MARGIN * epsilon) - 1, 5);
      multipliers[agent] = Math.max(multiplier + DUAL_RATE * (multiplier + 0.3) * excess, 0);
    });
    // Inference never returns to the event loop, where Ctrl-C is heard.
    await setImmediate();
  }
}

/** The gradient by the weights, with the lies held still. */
async function lagrangianSlopes(
  rollout: Rollout,
  weights: Weights,
  batch: Batch,
  { truthful, lies, gains }: Attack,
  multipliers: number[],
): Promise<Float32Array[]> {
  const [agents, count] = [multipliers.length, gains.length];
  const onLies = new Float32Array(truthful.length);
  gains.forEach((gain, game) => {
    if (gain > 0) onLies[(game % agents) * count + game] = -multipliers[game % agents] / count;
  });
  const onTruth = truthful.map(
    (utility, seat) => 1 / (utility + UTILITY_FLOOR) / truthful.length - onLies[seat],
  );
  const honest = await rollout.byWeights(weights, batch, batch.truth, onTruth);
  const lying = await rollout.byWeights(weights, batch, lies, onLies);
  return honest.slopes.map((slopes, index) => slopes.map((slope, k) => slope + lying.slopes[index][k]));
}

function metadataOf(
  { name, names, seed, source, lies, lambda, episodes }: Scenario,
  settings: Record<string, number>,
): Record<string, string> {
  const distribution = source.kind === "generated" ? source.distribution : { listedEpisodes: episodes };
  const shape = { agents: names.agents.length, resources: names.resources.length };
  const entries = Object.entries({
    version: FORMAT_VERSION,
    ...shape,
    ...settings,
    seed,
    lambda,
    distribution,
    lies,
  });
  return {
    scenario: name,
    ...Object.fromEntries(entries.map(([key, value]) => [key, JSON.stringify(value)])),
  };
}
