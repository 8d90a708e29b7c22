import type { Strategy } from "../../agents/define.js";
import { RunError } from "../../market/errors.js";
import type { Market, Matrix } from "../../market/types.js";
import type {
  BatchSolver,
  OneShot,
  Problem,
  Round,
  Rule,
  Sequential,
  Solve,
} from "../../mechanisms/define.js";
import { playhead } from "../../mechanisms/mechanism.js";
import { checkAllocation, checkMemory, checkProblem, expected } from "./answers.js";
import type { Definition } from "./definition.js";
import { Fault, failureAt } from "./fault.js";
import type { Plugin } from "./load.js";
import { offTheClock, Supervisor } from "./supervisor.js";

const BEFORE_ROUNDS = -1;

/** The same definition, but handed only copies, timed, and with every answer checked. */
export function guard({ definition, limits }: Plugin): Definition {
  const supervisor = new Supervisor(definition.name, limits);
  if (definition.kind === "one-shot") return guardOneShot(definition, supervisor);
  if (definition.kind === "sequential") return guardSequential(definition, supervisor);
  return guardStrategy(definition, supervisor);
}

function guardOneShot(oneShot: OneShot, supervisor: Supervisor): OneShot {
  const start = async (market: Market, episode: number): Promise<Solve | BatchSolver> => {
    try {
      const copy = structuredClone(market);
      const solver = await supervisor.eventually(episode, BEFORE_ROUNDS, () => oneShot.create(copy));
      return guardSolver(solver, market, supervisor);
    } catch (error) {
      throw failedToStart(error, oneShot.name, episode);
    }
  };
  return {
    ...oneShot,
    // With no episode, a run is only trying the market in its own process, which a plug-in could bring down.
    create: (market, episode) =>
      episode === undefined ? deferred(() => start(market, 0)) : start(market, episode),
  };
}

function deferred(start: () => Promise<Solve | BatchSolver>): BatchSolver {
  return {
    async solveAll(problems) {
      const solver = await start();
      if (typeof solver !== "function") return solver.solveAll(problems);
      return problems.map((problem) => cloneRows(solver(problem)));
    },
  };
}

/** An answer is checked against the problem that was posed, since a rule's clipping would hide an excess. */
function guardSolver(
  solver: Solve | BatchSolver,
  market: Market,
  supervisor: Supervisor,
): Solve | BatchSolver {
  const name = supervisor.plugin;
  const checked = (answer: Matrix, { demands, budget }: Problem): Matrix =>
    checkAllocation(name, answer, demands, budget, market.budget);
  if (typeof solver === "function") {
    return (problem) =>
      checked(
        supervisor.now(playhead.episode, playhead.round, () => solver(cloneProblem(problem))),
        problem,
      );
  }
  if (typeof solver?.solveAll !== "function")
    throw expected(name, solver, "a function of the problem, as in (market) => (problem) => allocation");
  return {
    async solveAll(problems) {
      const answers = await supervisor.eventually(playhead.episode, playhead.round, () =>
        solver.solveAll(problems.map(cloneProblem)),
      );
      if (answers?.length !== problems.length)
        throw expected(name, answers, `a list of ${problems.length}, with one allocation for each problem`);
      return problems.map((problem, k) => checked(answers[k], problem));
    },
  };
}

function guardSequential(sequential: Sequential, supervisor: Supervisor): Sequential {
  return {
    ...sequential,
    create(market, episode = 0) {
      try {
        const copy = structuredClone(market);
        const rule = supervisor.now(episode, BEFORE_ROUNDS, () => sequential.create(copy));
        return guardRule(rule, market, supervisor);
      } catch (error) {
        throw failedToStart(error, sequential.name, episode);
      }
    },
  };
}

function guardRule(rule: Rule, market: Market, supervisor: Supervisor): Rule {
  const name = supervisor.plugin;
  if (typeof rule?.pose !== "function" || !["function", "undefined"].includes(typeof rule.settle))
    throw expected(name, rule, "{ pose(round), settle(round, answer) }, of which settle may be left out");
  const withCopy = <T>(round: Round, act: (copy: Round) => T): T => {
    const copy = cloneRound(round);
    const result = supervisor.now(playhead.episode, round.round, () => act(copy));
    checkMemory(name, copy.memory);
    round.memory.length = copy.memory.length;
    for (let k = 0; k < copy.memory.length; k++) round.memory[k] = copy.memory[k];
    return result;
  };
  const settle = rule.settle?.bind(rule);
  return {
    pose: (round) =>
      checkProblem(
        name,
        withCopy(round, (copy) => rule.pose(copy)),
        market,
      ),
    settle(round, answer) {
      const allocation = settle ? withCopy(round, (copy) => settle(copy, cloneRows(answer))) : answer;
      return checkAllocation(name, allocation, round.demands, round.remaining, market.budget);
    },
  };
}

/** A view is made of copies already, and the arena checks every report. */
function guardStrategy(strategy: Strategy, supervisor: Supervisor): Strategy {
  return {
    ...strategy,
    async play(view, settings) {
      const { episode } = playhead;
      const services = Object.entries(view)
        .filter(([key, member]) => typeof member === "function" && key !== "random")
        .map(([key, service]) => [key, (...given: unknown[]) => offTheClock(() => service(...given))]);
      const player = await supervisor.eventually(episode, 0, () =>
        strategy.play({ ...view, ...Object.fromEntries(services) }, settings),
      );
      if (typeof player !== "function")
        throw expected(strategy.name, player, "a function of the turn, as in (view) => (turn) => report");
      return (turn) => supervisor.eventually(episode, turn.round, () => player(structuredClone(turn)));
    },
  };
}

function failedToStart(error: unknown, plugin: string, episode: number): unknown {
  if (!(error instanceof Fault)) return error;
  return new RunError(failureAt({ plugin, episode, round: BEFORE_ROUNDS }, error.message), { cause: error });
}

// Copies are made afresh, since a plug-in could also resize or reorder a buffer that was used again.
function cloneRows(matrix: Matrix): Matrix {
  return matrix.map((row) => row.slice());
}

function cloneProblem({ valuations, demands, budget, past }: Problem): Problem {
  return {
    valuations: cloneRows(valuations),
    demands: cloneRows(demands),
    budget: budget.slice(),
    past: cloneRows(past),
  };
}

function cloneRound({ round, valuations, heard, demands, remaining, past, memory }: Round): Round {
  return {
    round,
    valuations: cloneRows(valuations),
    heard: heard.slice(),
    demands: cloneRows(demands),
    remaining: remaining.slice(),
    past: cloneRows(past),
    memory: memory.slice(),
  };
}
