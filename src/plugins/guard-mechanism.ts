import type { Problem } from "../market/problem.js";
import { supplyScale } from "../market/supply.js";
import type { Market } from "../market/types.js";
import type { BatchSolver, OneShot, Round, Sequential, SequentialRule, Solve } from "../mechanisms/define.js";
import { currentPlace } from "../mechanisms/mechanism.js";
import { cloneMatrix, type Matrix } from "../support/arrays.js";
import { RunError } from "../support/errors.js";
import type { Tuning } from "../support/settings.js";
import { checkAllocation, checkProblem, expected, keepMemory } from "./answers.js";
import { cloneProblem, cloneRound, MatrixCopy, problemCopier, roundCopier } from "./copies.js";
import { Fault, failureAt } from "./fault.js";
import { SpotCheck } from "./spot-check.js";
import type { Supervisor } from "./supervisor.js";

export const BEFORE_ROUNDS = -1;

export function guardOneShot(oneShot: OneShot, supervisor: Supervisor): OneShot {
  const start = async (market: Market, settings: Tuning, episode = 0): Promise<Solve | BatchSolver> => {
    try {
      const copy = structuredClone(market);
      const solver = await supervisor.eventually(episode, BEFORE_ROUNDS, () =>
        oneShot.create(copy, { ...settings }),
      );
      return guardSolver(solver, oneShot, market, supervisor);
    } catch (error) {
      throw failedToStart(error, oneShot.name, episode);
    }
  };
  return { ...oneShot, isUntrusted: true, prepare: undefined, create: start };
}

/** An answer is checked against the problem that was posed, since a rule's clipping would hide an excess. */
function guardSolver(
  solver: Solve | BatchSolver,
  { name, tolerance }: OneShot,
  market: Market,
  supervisor: Supervisor,
): Solve | BatchSolver {
  const scale = supplyScale(market);
  const checked = (answer: Matrix, { demands, budget }: Problem): Matrix =>
    checkAllocation(name, answer, demands, budget, scale);
  const complaint = `${name} gave two answers to the same problem. It must not be random, or remember earlier ones`;
  const spot = new SpotCheck<Problem>(complaint, scale, tolerance);
  if (typeof solver === "function") {
    const copy = problemCopier();
    const solve: Solve = (problem) =>
      checked(supervisor.now(currentPlace.episode, currentPlace.round, solver, copy(problem)), problem);
    return (problem) => {
      if (spot.isDue())
        spot.verify(spot.pose(cloneProblem(problem)).map((question) => cloneMatrix(solve(question))));
      return solve(problem);
    };
  }
  if (typeof solver?.solveAll !== "function")
    throw expected(name, solver, "a function of the problem, as in (market) => (problem) => allocation");
  const solveAll = async (problems: Problem[]): Promise<Matrix[]> => {
    const answers = await supervisor.eventually(currentPlace.episode, currentPlace.round, () =>
      solver.solveAll(problems.map(cloneProblem)),
    );
    if (answers?.length !== problems.length)
      throw expected(name, answers, `a list of ${problems.length}, with one allocation for each problem`);
    return problems.map((problem, k) => checked(answers[k], problem));
  };
  return {
    async solveAll(problems) {
      if (spot.isDue()) spot.verify((await solveAll(spot.pose(cloneProblem(problems[0])))).map(cloneMatrix));
      return solveAll(problems);
    },
  };
}

export function guardSequential(sequential: Sequential, supervisor: Supervisor): Sequential {
  return {
    ...sequential,
    isUntrusted: true,
    create(market, settings, episode = 0) {
      try {
        const rule = supervisor.now(
          episode,
          BEFORE_ROUNDS,
          (copy) => sequential.create(copy, { ...settings }),
          structuredClone(market),
        );
        return spotChecked(guardRule(rule, market, supervisor), sequential.name, market);
      } catch (error) {
        throw failedToStart(error, sequential.name, episode);
      }
    },
  };
}

function guardRule(rule: SequentialRule, market: Market, supervisor: Supervisor): Required<SequentialRule> {
  const name = supervisor.plugin;
  if (typeof rule?.pose !== "function" || !["function", "undefined"].includes(typeof rule.settle))
    throw expected(name, rule, "{ pose(round), settle(round, answer) }, of which settle may be left out");
  const scale = supplyScale(market);
  const [poseCopy, settleCopy, answerCopy] = [roundCopier(), roundCopier(), new MatrixCopy()];
  const [pose, settle] = [rule.pose.bind(rule), rule.settle?.bind(rule)];
  return {
    pose(round) {
      const copy = poseCopy(round);
      const problem = supervisor.now(currentPlace.episode, round.round, pose, copy);
      keepMemory(name, copy, round);
      return checkProblem(name, problem, market);
    },
    settle(round, answer) {
      if (!settle) return checkAllocation(name, answer, round.demands, round.remaining, scale);
      const allocation = supervisor.now(
        currentPlace.episode,
        round.round,
        (copy) => {
          const settled = settle(copy, answerCopy.of(answer));
          keepMemory(name, copy, round);
          return settled;
        },
        settleCopy(round),
      );
      return checkAllocation(name, allocation, round.demands, round.remaining, scale);
    },
  };
}

function spotChecked(
  { pose, settle }: Required<SequentialRule>,
  name: string,
  { budget }: Market,
): SequentialRule {
  const complaint = `${name} played the same round in two ways. It must not be random, and must keep all state in round.memory`;
  const poses = new SpotCheck<Round>(complaint, budget);
  const settlements = new SpotCheck<[Round, Matrix]>(complaint, budget);
  const posed = (round: Round): Matrix => {
    const problem = pose(cloneRound(round));
    return cloneMatrix([...problem.valuations, ...problem.demands, ...problem.past, problem.budget]);
  };
  const settled = ([round, answer]: [Round, Matrix]): Matrix =>
    cloneMatrix(settle(cloneRound(round), answer));
  return {
    pose(round) {
      if (poses.isDue()) poses.verify(poses.pose(cloneRound(round)).map(posed));
      return pose(round);
    },
    settle(round, answer) {
      if (settlements.isDue())
        settlements.verify(settlements.pose([cloneRound(round), cloneMatrix(answer)]).map(settled));
      return settle(round, answer);
    },
  };
}

export function failedToStart(error: unknown, plugin: string, episode: number): unknown {
  if (!(error instanceof Fault)) return error;
  return new RunError(failureAt({ plugin, episode, round: BEFORE_ROUNDS }, error.message), { cause: error });
}
