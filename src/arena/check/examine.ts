import { lastValueFrom, toArray } from "rxjs";
import type { Strategy } from "../../agents/define.js";
import { truthful } from "../../agents/truthful.js";
import { times, zeros } from "../../market/arrays.js";
import { InputError, messageOf, RunError } from "../../market/errors.js";
import { marketOf } from "../../market/market.js";
import type { Episode, Instance, Matrix, Range } from "../../market/types.js";
import type { OneShot, Problem, Sequential } from "../../mechanisms/define.js";
import { compose, Mechanism } from "../../mechanisms/mechanism.js";
import { maxMin } from "../../mechanisms/one-shot/max-min.js";
import { pf } from "../../mechanisms/one-shot/pf.js";
import { sama } from "../../mechanisms/sequential/sama.js";
import { State } from "../../mechanisms/state.js";
import { allocate, gameOf, reportAll } from "../game.js";
import { Fault, type Law } from "../plugins/fault.js";
import { guard } from "../plugins/guard.js";
import type { Plugin } from "../plugins/load.js";
import { TIMED_OUT } from "../plugins/supervisor.js";
import { playRounds } from "../rounds.js";
import type { Input } from "./inputs.js";
import { untouched } from "./untouched.js";

export type Outcome =
  | { type: "kept" }
  /** It threw an InputError when it was set up, as a network does for a size that it was not trained on. */
  | { type: "declined"; reason: string }
  /** `costly` marks a failure that takes a time-out or a new process each time. */
  | { type: "broken"; law: Law; reason: string; costly: boolean };

const LAMBDA = 0.1;

/** Enough for a searching strategy to go through its motions. */
const TRIALS = 40;

/** Answers may differ by this share of a budget, or by the mechanism's own tolerance. */
const ROUNDING = 1e-9;

/** Tries one definition on one input, against all the laws. */
export async function examine({ definition, limits }: Plugin, input: Input): Promise<Outcome> {
  const subject = guard({ definition: untouched(definition), limits });
  try {
    if (subject.kind === "one-shot") await examineOneShot(subject, input);
    else if (subject.kind === "sequential") await examineSequential(subject, input);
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

function episodeOf({ budget, valuations, demands, forecast }: Input): Episode {
  const expectedValuations = valuations.map((row) => row.map(() => 1));
  return {
    index: 0,
    instance: { budget, valuations, demands },
    forecast: forecast ?? null,
    expectedValuations,
  };
}

/** Other reports in the same market, as a what-if would make. */
function decoyOf({ budget, valuations, demands }: Instance): Instance {
  const changed = (matrix: Matrix, scale: number[]): Matrix =>
    matrix.toReversed().map((row, i) => row.map((value, m) => value / 2 + scale[m] / (i + m + 3)));
  const ones = budget.map(() => 1);
  return {
    budget,
    valuations: changed(valuations, ones),
    demands: demands.map((round) => changed(round, budget)),
  };
}

/** Both sides are lists of matrices, and `slack` is by resource. */
function compare(first: Matrix[], again: Matrix[], slack: number[], complaint: string): void {
  const differs = first.some((matrix, t) =>
    matrix.some((row, i) => row.some((value, m) => !(Math.abs(value - again[t][i][m]) <= slack[m]))),
  );
  if (!differs) return;
  const shown = (matrices: Matrix[]): string => JSON.stringify(matrices.length > 1 ? matrices : matrices[0]);
  throw new Fault("repeatable", `First ${shown(first)}, then ${shown(again)}: ${complaint}`);
}

/** An answer may be a buffer that is used again, and its rows may be typed arrays. */
function kept(matrix: Matrix): Matrix {
  return Array.from(matrix, (row) => Array.from(row));
}

async function examineOneShot(oneShot: OneShot, input: Input): Promise<void> {
  const market = marketOf(episodeOf(input), LAMBDA);
  const { past = zeros(market.agents, market.resources) } = input;
  const [problem, decoy] = [input, decoyOf(input)].map(
    ({ valuations, demands: [demands], budget }): Problem => ({ valuations, demands, budget, past }),
  );
  const start = async (): Promise<(problems: Problem[]) => Promise<Matrix[]>> => {
    const solver = await oneShot.create(market, 0);
    if (typeof solver === "function") return async (problems) => problems.map((each) => kept(solver(each)));
    return async (problems) => (await solver.solveAll(problems)).map(kept);
  };
  const slack = input.budget.map((total) => total * Math.max(oneShot.tolerance, ROUNDING));
  const first = await (await start())([problem]);
  const [, between] = await aside(async () => (await start())([decoy, problem, decoy]), decoy);
  compare(first, [between], slack, "the same problem had another answer when it came between two others");
}

/** A failure may be the decoy's doing, so the message has to show that too. */
async function aside<T>(play: () => Promise<T>, decoy: object): Promise<T> {
  try {
    return await play();
  } catch (error) {
    if (error instanceof Error)
      error.message = `${error.message.replace(/\.$/, "")}, when also given ${JSON.stringify(decoy)}`;
    throw error;
  }
}

async function examineSequential(sequential: Sequential, input: Input): Promise<void> {
  const market = marketOf(episodeOf(input), LAMBDA);
  const decoy = decoyOf(input);
  const slack = input.budget.map((total) => total * ROUNDING);
  for (const oneShot of [maxMin, pf]) {
    const first = await allocate(await Mechanism.create(compose(sequential, oneShot), market, 0), input);
    // In a batch, every line's `pose` comes before any `settle`, which shows up whatever a rule keeps to itself.
    const mechanism = await Mechanism.create(compose(sequential, batched(oneShot)), market, 0);
    const lines = [decoy, input, decoy].map((reports) => {
      const state = new State(market);
      const allocations: Matrix[] = [];
      const observe = (allocation: Matrix): void => void allocations.push(kept(allocation));
      return { state, until: market.rounds, report: () => reportAll(state, reports), observe, allocations };
    });
    await aside(() => mechanism.play(lines), decoy);
    const complaint = `over ${oneShot.name}, the same episode went otherwise beside two what-ifs. Keep all state in round.memory`;
    compare(first, lines[1].allocations, slack, complaint);
  }
}

function batched(oneShot: OneShot): OneShot {
  return {
    ...oneShot,
    async create(market) {
      const solver = await oneShot.create(market);
      if (typeof solver !== "function") return solver;
      return { solveAll: async (problems) => problems.map((problem) => kept(solver(problem))) };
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
  const entrants = times(valuations.length, (agent) => (agent === seat ? finite(strategy) : truthful)).map(
    (seated) => ({ strategy: seated, settings: seated.settings }),
  );
  const reports = async (): Promise<Matrix[]> => {
    const game = await gameOf(compose(sama, pf), episodeOf(input), rules);
    const rounds = await lastValueFrom(playRounds(game, entrants).pipe(toArray()));
    return rounds.map((round) => [round.valuations[seat], round.demands[seat]]);
  };
  const complaint = "it reported other valuations or demands in the same episode. Draw from view.random only";
  compare(
    await reports(),
    await reports(),
    times(budget.length, () => 0),
    complaint,
  );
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
