import { copyProblem, emptyProblem, type Problem } from "../market/problem.js";
import type { Market } from "../market/types.js";
import { cloneMatrix, copyMatrix, type Matrix, zeros } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import type {
  BatchSolver,
  BatchStep,
  OneShot,
  Round,
  Sequential,
  SequentialRule,
  Solve,
  Step,
  WholeMechanism,
} from "./define.js";

/** A mechanism as a user names it, with its settings: a whole one, or a sequential rule over a one-shot. */
export interface MechanismSpec {
  /** Such as `sama:pf`. */
  name: string;
  /** Such as "SAMA(PF)". */
  label: string;
  /** Each has the settings that it is played with. */
  parts: [WholeMechanism] | [Sequential, OneShot];
  tolerance: number;
  isUntrusted: boolean;
  /** False if its rounds are known not to depend on `round.past`. */
  readsPast(market: Market): boolean;
  create(market: Market, episode: number): Promise<Step | BatchStep>;
}

export function specOf(whole: WholeMechanism): MechanismSpec {
  const { name, label, tolerance, settings, isUntrusted = false } = whole;
  return {
    name,
    label,
    parts: [whole],
    tolerance,
    isUntrusted,
    readsPast: () => !whole.piecewiseLinear,
    create: async (market, episode) => whole.create(market, settings, episode),
  };
}

export function compose(sequential: Sequential, oneShot: OneShot): MechanismSpec {
  return {
    name: `${sequential.name}:${oneShot.name}`,
    label: `${sequential.label}(${oneShot.label})`,
    parts: [sequential, oneShot],
    tolerance: oneShot.tolerance,
    isUntrusted: Boolean(sequential.isUntrusted || oneShot.isUntrusted),
    readsPast: (market) => (sequential.linearTerms?.(market, sequential.settings).decay ?? 1) === 1,
    async create(market, episode) {
      const solver = await oneShot.create(market, oneShot.settings, episode);
      const rule = sequential.create(market, sequential.settings, episode);
      if (typeof solver !== "function") return batchStep(rule, solver, market);
      return (round) => {
        const answer = solver(rule.pose(round));
        return rule.settle ? rule.settle(round, answer) : answer;
      };
    },
  };
}

/** A rule may reuse its buffers, so problems and allocations are copied into those of the batch. */
function batchStep(rule: SequentialRule, solver: BatchSolver, market: Market): BatchStep {
  const buffers = new WeakMap<Round, { problem: Problem; allocation: Matrix }>();
  return {
    async playAll(rounds) {
      const own = rounds.map((round) => {
        const known = buffers.get(round) ?? {
          problem: emptyProblem(market),
          allocation: zeros(market.agents, market.resources),
        };
        buffers.set(round, known);
        return known;
      });
      const answers = await solver.solveAll(
        rounds.map((round, k) => copyProblem(rule.pose(round), own[k].problem)),
      );
      return rounds.map((round, k) =>
        copyMatrix(rule.settle?.(round, answers[k]) ?? answers[k], own[k].allocation),
      );
    },
  };
}

/** Solves the problems with either kind of solver. The answers are copies, so they are safe to keep. */
export async function solveEach(solver: Solve | BatchSolver, problems: Problem[]): Promise<Matrix[]> {
  if (typeof solver === "function") return problems.map((problem) => cloneMatrix(solver(problem)));
  return (await solver.solveAll(problems)).map(cloneMatrix);
}

/** The two halves of a mechanism that is known to have them. */
export function halvesOf({ name, parts }: MechanismSpec): [Sequential, OneShot] {
  if (parts.length === 2) return parts;
  throw new InputError(`${name} has no one-shot half. Choose a mechanism such as sama:pf.`);
}
