/** How each kind of plug-in is guarded. A kind states a contract for each of its functions. */
import type { RoundReport, Strategy, Turn } from "../agents/define.js";
import type { Problem } from "../market/problem.js";
import { supplyScale } from "../market/supply.js";
import type { Market } from "../market/types.js";
import type { OneShot, Round, Sequential, SequentialRule, WholeMechanism } from "../mechanisms/define.js";
import { currentPlace } from "../mechanisms/mechanism.js";
import { cloneMatrix, type Matrix } from "../support/arrays.js";
import { RunError } from "../support/errors.js";
import type { Tuning } from "../support/settings.js";
import { checkAllocation, checkProblem, keepMemory, wrongAnswer } from "./answers.js";
import { MatrixCopy, problemCopier, roundCopier } from "./copies.js";
import type { AnyDefinition } from "./definition.js";
import { describeFailure, Fault } from "./fault.js";
import { guardAttack, guardScheduler } from "./guard-queue.js";
import { batched, type Contract, guarded } from "./guarded.js";
import type { Plugin } from "./load.js";
import { type CallLimits, Supervisor, untimedWork } from "./supervisor.js";

const BEFORE_ROUNDS = -1;
const TWO_ANSWERS = "gave two answers to the same problem. It must not be random, or remember earlier ones";
const TWO_PLAYS =
  "played the same round in two ways. It must not be random, and must keep all state in round.memory";

/** Returns the same definition, but it is handed only copies, it is timed, and each of its answers is checked. */
export function guard({ definition, limits }: Plugin): AnyDefinition {
  if (definition.kind === "one-shot") return guardOneShot(definition, limits);
  if (definition.kind === "sequential") return guardSequential(definition, limits);
  if (definition.kind === "mechanism") return guardWholeMechanism(definition, limits);
  if (definition.kind === "scheduler") return guardScheduler(definition, limits);
  if (definition.kind === "attack") return guardAttack(definition, limits);
  return guardStrategy(definition, limits);
}

function guardOneShot(oneShot: OneShot, limits: CallLimits): OneShot {
  const { name, tolerance } = oneShot;
  const create = guardCreate(oneShot, limits, (solver, supervisor, market) => {
    const scale = supplyScale(market);
    const contract: Contract<Problem, Matrix> = {
      each: "one allocation for each problem",
      roundOf: () => currentPlace.round,
      copier: problemCopier,
      // The answer is checked before a sequential rule sees it, since the rule's clipping would hide an excess.
      check: (answer, { demands, budget }) => checkAllocation(name, answer, demands, budget, scale),
      repeatable: { numbersOf: (answer) => answer, scale, tolerance, complaint: `${name} ${TWO_ANSWERS}` },
    };
    if (typeof solver === "function") return guarded(solver, contract, supervisor);
    if (typeof solver?.solveAll === "function")
      return { solveAll: batched((problems) => solver.solveAll(problems), contract, supervisor) };
    throw wrongAnswer(name, solver, "a function of the problem, as in (market) => (problem) => allocation");
  });
  return { ...oneShot, isUntrusted: true, prepare: undefined, create };
}

function guardWholeMechanism(whole: WholeMechanism, limits: CallLimits): WholeMechanism {
  const { name, tolerance } = whole;
  const create = guardCreate(whole, limits, (step, supervisor, market) => {
    const scale = supplyScale(market);
    const contract: Contract<Round, Matrix> = {
      each: "one allocation for each round",
      roundOf: ({ round }) => round,
      copier: roundCopier,
      check(allocation, round, copy) {
        keepMemory(name, copy, round);
        checkAllocation(name, allocation, round.demands, round.remaining, scale);
      },
      repeatable: { numbersOf: (answer) => answer, scale, tolerance, complaint: `${name} ${TWO_PLAYS}` },
    };
    if (typeof step === "function") return guarded(step, contract, supervisor);
    if (typeof step?.playAll === "function")
      return { playAll: batched((rounds) => step.playAll(rounds), contract, supervisor) };
    throw wrongAnswer(name, step, "a function of the round, as in (market) => (round) => allocation");
  });
  return { ...whole, isUntrusted: true, create };
}

/** Guards the setting up of a mechanism for an episode. `wrap` guards whatever that returns. */
function guardCreate<Made>(
  definition: { name: string; create(market: Market, settings: Tuning): Made | Promise<Made> },
  limits: CallLimits,
  wrap: (made: Made, supervisor: Supervisor, market: Market) => Made,
): (market: Market, settings?: Tuning, episode?: number) => Promise<Made> {
  return async (market, settings, episode = 0) => {
    const supervisor = new Supervisor(definition.name, episode, limits);
    try {
      const copy = structuredClone(market);
      const made = await supervisor.callAsync(BEFORE_ROUNDS, () => definition.create(copy, { ...settings }));
      return wrap(made, supervisor, market);
    } catch (error) {
      throw placeBeforeRounds(error, supervisor);
    }
  };
}

function placeBeforeRounds(error: unknown, { plugin, episode }: Supervisor): unknown {
  if (!(error instanceof Fault)) return error;
  return new RunError(describeFailure({ plugin, episode, round: BEFORE_ROUNDS }, error.message), {
    cause: error,
  });
}

/** Unlike the other kinds, a sequential rule has to be set up without a promise. */
function guardSequential(sequential: Sequential, limits: CallLimits): Sequential {
  const create: Sequential["create"] = (market, settings, episode = 0) => {
    const supervisor = new Supervisor(sequential.name, episode, limits);
    const start = (copy: Market): SequentialRule => sequential.create(copy, { ...settings });
    try {
      return guardRule(supervisor.callNow(BEFORE_ROUNDS, start, structuredClone(market)), supervisor, market);
    } catch (error) {
      throw placeBeforeRounds(error, supervisor);
    }
  };
  return { ...sequential, isUntrusted: true, create };
}

function guardRule(rule: SequentialRule, supervisor: Supervisor, market: Market): SequentialRule {
  const name = supervisor.plugin;
  if (typeof rule?.pose !== "function" || !["function", "undefined"].includes(typeof rule.settle))
    throw wrongAnswer(name, rule, "{ pose(round), settle(round, answer) }, of which settle may be left out");
  const scale = supplyScale(market);
  const repeatable = { scale: market.budget, complaint: `${name} ${TWO_PLAYS}` };
  const posing: Contract<Round, Problem> = {
    roundOf: ({ round }) => round,
    copier: roundCopier,
    check(problem, round, copy) {
      keepMemory(name, copy, round);
      checkProblem(name, problem, market);
    },
    repeatable: {
      ...repeatable,
      numbersOf: ({ valuations, demands, past, budget }) => [...valuations, ...demands, ...past, budget],
    },
  };
  const settling: Contract<{ round: Round; answer: Matrix }, Matrix> = {
    roundOf: ({ round }) => round.round,
    copier() {
      const [copyRound, answerCopy] = [roundCopier(), new MatrixCopy()];
      return ({ round, answer }) => ({ round: copyRound(round), answer: answerCopy.of(answer) });
    },
    check(allocation, { round }, copy) {
      keepMemory(name, copy.round, round);
      checkAllocation(name, allocation, round.demands, round.remaining, scale);
    },
    repeatable: { ...repeatable, numbersOf: (allocation) => allocation },
  };
  const pose = guarded(rule.pose.bind(rule), posing, supervisor);
  const own = rule.settle?.bind(rule);
  // With no `settle`, the answer is the allocation. It can exceed what is left, if the rule posed more than that.
  if (!own)
    return {
      pose,
      settle: (round, answer) => checkAllocation(name, answer, round.demands, round.remaining, scale),
    };
  const settle = guarded(({ round, answer }) => own(round, answer), settling, supervisor);
  return { pose, settle: (round, answer) => settle({ round, answer }) };
}

/** The arena checks the reports of every strategy, and a strategy may keep state, so only the copying is left. */
const REPORTING: Contract<Turn, RoundReport> = {
  roundOf: ({ round }) => round,
  copier:
    () =>
    ({ round, need, received }) => ({ round, need, received: cloneMatrix(received) }),
};

/** The arena makes views and lessons out of copies, so they are passed on as they are. */
function guardStrategy(strategy: Strategy, limits: CallLimits): Strategy {
  const supervise = (): Supervisor => new Supervisor(strategy.name, currentPlace.episode, limits);
  const learn = strategy.learn?.bind(strategy);
  return {
    ...strategy,
    async play(view, settings) {
      const supervisor = supervise();
      const player = await supervisor.callAsync(0, () => strategy.play(untimeServices(view), settings));
      if (typeof player !== "function")
        throw wrongAnswer(strategy.name, player, "a function of the turn, as in (view) => (turn) => report");
      const report = batched(async ([turn]) => [await player(turn)], REPORTING, supervisor);
      return async (turn) => (await report([turn]))[0];
    },
    learn:
      learn &&
      ((view, lesson, settings) =>
        supervise().callAsync(view.rounds - 1, () =>
          learn(untimeServices(view), untimeServices(lesson), settings),
        )),
  };
}

const SERVICES = ["simulate", "bestLie", "bestReport", "replay"];

/** The simulations that the arena offers take as long as the effort says, so they do not count as the strategy's time. */
function untimeServices<Offer extends object>(offer: Offer): Offer {
  const services = Object.entries(offer)
    .filter(([key]) => SERVICES.includes(key))
    .map(([key, service]) => [key, (...given: unknown[]) => untimedWork(() => service(...given))]);
  return { ...offer, ...Object.fromEntries(services) };
}
