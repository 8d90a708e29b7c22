import { isDeepStrictEqual } from "node:util";
import type { Strategy } from "../../agents/define.js";
import { truthful } from "../../agents/truthful.js";
import { allocate, gameOf } from "../../arena/game.js";
import { RecordedRollout, rollOut } from "../../arena/rollout.js";
import { playThrough } from "../../arena/rounds.js";
import { marketOf, truthOf } from "../../market/market.js";
import { differ, type Problem } from "../../market/problem.js";
import type { Episode, Instance, Report } from "../../market/types.js";
import type { OneShot, Sequential } from "../../mechanisms/define.js";
import { Mechanism } from "../../mechanisms/mechanism.js";
import { maxMin } from "../../mechanisms/one-shot/max-min.js";
import { pf } from "../../mechanisms/one-shot/pf.js";
import { sama } from "../../mechanisms/sequential/sama.js";
import { compose, type MechanismSpec, solveEach, specOf } from "../../mechanisms/spec.js";
import { type Matrix, type Range, times, zeros } from "../../support/arrays.js";
import { InputError, messageOf, RunError } from "../../support/errors.js";
import { type Definition, isForQueue } from "../definition.js";
import { Fault, type Law } from "../fault.js";
import { guard } from "../guard.js";
import type { Plugin } from "../load.js";
import { TIMED_OUT } from "../supervisor.js";
import type { Input } from "./inputs.js";
import { forbidChanges } from "./untouched.js";

export type Examination =
  | { type: "kept" }
  /** It threw an InputError when it was set up, as a network does for a size that it was not trained on. */
  | { type: "declined"; reason: string }
  /** `costly` marks a failure that takes a time-out or a new process each time. */
  | { type: "broken"; law: Law; reason: string; costly: boolean };

const LAMBDA = 0.1;

/** Enough for a searching strategy to go through its motions. */
const TRIALS = 40;

/** Tries one definition on one input, against all the laws. */
export async function examine({ definition, limits }: Plugin, input: Input): Promise<Examination> {
  if (isForQueue(definition)) return { type: "declined", reason: "It is for queue." };
  const subject = guard({ definition: forbidChanges(definition), limits }) as Definition;
  try {
    if (subject.kind === "one-shot") await examineOneShot(subject, input);
    else if (subject.kind === "sequential") await examineSequential(subject, input);
    else if (subject.kind === "mechanism") await examineEpisodes(specOf(subject), specOf(subject), input, "");
    else await examineStrategy(subject, input);
    return { type: "kept" };
  } catch (error) {
    if (error instanceof InputError) return { type: "declined", reason: error.message };
    const fault = error instanceof RunError && error.cause instanceof Fault ? error.cause : error;
    const { law, cause } = fault instanceof Fault ? fault : { law: "answers" as const, cause: undefined };
    return {
      type: "broken",
      law,
      reason: messageOf(error).replace(/\.?$/, "."),
      costly: cause === TIMED_OUT,
    };
  }
}

function episodeOf({ forecast, past, ...instance }: Input): Episode {
  const expectedValuations = instance.valuations.map((row) => row.map(() => 1));
  return {
    index: 0,
    instance,
    forecast: forecast ?? null,
    expectedValuations,
  };
}

/** Other reports in the same market, as a search would make. */
function otherReports({ budget, valuations, demands }: Instance): Instance {
  const changed = (matrix: Matrix, scale: number[]): Matrix =>
    matrix.toReversed().map((row, i) => row.map((value, m) => value / 2 + scale[m] / (i + m + 3)));
  const ones = budget.map(() => 1);
  return {
    budget,
    valuations: changed(valuations, ones),
    demands: demands.map((round) => changed(round, budget)),
  };
}

function unrepeatable(first: unknown, again: unknown, complaint: string): Fault {
  return new Fault(
    "repeatable",
    `First ${JSON.stringify(first)}, then ${JSON.stringify(again)}: ${complaint}`,
  );
}

async function examineOneShot(oneShot: OneShot, input: Input): Promise<void> {
  const market = marketOf(episodeOf(input), LAMBDA);
  const { past = zeros(market.agents, market.resources) } = input;
  const [problems, [decoy]] = [input, otherReports(input)].map(({ valuations, demands, budget }) =>
    demands.map((round): Problem => ({ valuations, demands: round, budget, past })),
  );
  const solve = async (batch: Problem[]): Promise<Matrix[]> =>
    solveEach(await oneShot.create(market, oneShot.settings), batch);
  const first = await solve(problems);
  const again = (await withDecoyInError(() => solve([decoy, ...problems.toReversed(), decoy]), decoy))
    .slice(1, -1)
    .reverse();
  const changed = first.findIndex((answer, k) => differ(answer, again[k], input.budget, oneShot.tolerance));
  if (changed >= 0)
    throw unrepeatable(
      first[changed],
      again[changed],
      "the problem had another answer when it came between two others",
    );
}

/** A failure may be the decoy's doing, so the message has to show that too. */
async function withDecoyInError<T>(play: () => Promise<T>, decoy: object): Promise<T> {
  try {
    return await play();
  } catch (error) {
    if (error instanceof Error)
      error.message = `${error.message.replace(/\.$/, "")}, when also given ${JSON.stringify(decoy)}`;
    throw error;
  }
}

async function examineSequential(sequential: Sequential, input: Input): Promise<void> {
  // In a batch, every rollout's `pose` comes before any `settle`, which shows up whatever a rule keeps to itself.
  for (const oneShot of [maxMin, pf])
    await examineEpisodes(
      compose(sequential, oneShot),
      compose(sequential, asBatchSolver(oneShot)),
      input,
      `over ${oneShot.name}, `,
    );
}

/** Plays the episode by itself under `alone`, and between two others under `together`. */
async function examineEpisodes(
  alone: MechanismSpec,
  together: MechanismSpec,
  input: Input,
  setting: string,
): Promise<void> {
  const market = marketOf(episodeOf(input), LAMBDA);
  const decoy = otherReports(input);
  const first = await allocate(await Mechanism.create(alone, market, 0), input);
  const mechanism = await Mechanism.create(together, market, 0);
  const rollouts = [decoy, input, decoy].map((reports) => new RecordedRollout(mechanism, reports));
  await withDecoyInError(() => rollOut(mechanism, rollouts), decoy);
  const complaint = `${setting}the same episode went otherwise beside two others. Keep all state in round.memory`;
  const again = rollouts[1].allocations;
  const round = first.findIndex((allocation, t) =>
    differ(allocation, again[t], mechanism.scale, alone.parts.length === 1 ? alone.tolerance : 0),
  );
  if (round >= 0) throw unrepeatable(first[round], again[round], `in round ${round + 1}, ${complaint}`);
}

function asBatchSolver(oneShot: OneShot): OneShot {
  return {
    ...oneShot,
    async create(market) {
      const solver = await oneShot.create(market, oneShot.settings);
      return { solveAll: (problems) => solveEach(solver, problems) };
    },
  };
}

async function examineStrategy(strategy: Strategy, input: Input): Promise<void> {
  const { budget, valuations, demands } = input;
  const upTo = (rows: Matrix): Range[] =>
    budget.map((_, m) => [0, 2 * Math.max(...rows.map((row) => row[m]))]);
  const lies = { valuation: upTo(valuations), demand: upTo([budget, ...demands.flat()]) };
  const rules = { seed: 1, lambda: LAMBDA, lies, method: "adaptive", trials: TRIALS } as const;
  const seat = valuations.length - 1;
  const play = async (): Promise<Report[]> => {
    const game = await gameOf(compose(sama, pf), episodeOf(input), rules);
    const participants = times(valuations.length, (agent) => {
      const seated = agent === seat ? finite(strategy) : truthful;
      return { strategy: seated, settings: seated.settings };
    });
    const told: Report[] = [];
    // A learner plays twice, the second time with what it has learnt.
    while (told.length < (strategy.learn ? 2 : 1))
      told.push(truthOf((await playThrough(game, participants)).reports, [seat]));
    return told;
  };
  const [first, again] = [await play(), await play()];
  if (!isDeepStrictEqual(first, again))
    throw unrepeatable(first, again, "it made other reports in the same episode. Draw only from view.random");
}

/** The arena refuses such a report too, but does not say by which law. */
function finite(strategy: Strategy): Strategy {
  return {
    ...strategy,
    async play(view, settings) {
      const player = await strategy.play(view, settings);
      return async (turn) => {
        const report = await player(turn);
        const numbers = [report?.valuations, report?.demand].filter(Array.isArray).flat();
        if (numbers.every(Number.isFinite)) return report;
        throw new Fault("finite", `it reported ${numbers.find((value) => !Number.isFinite(value))}`);
      };
    },
  };
}
