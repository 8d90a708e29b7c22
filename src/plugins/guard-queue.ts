/** How schedulers and attacks are guarded. */
import type { Attack, Piece, Scheduler, Tick, TrueJob, WaitingJob } from "../queue/model/define.js";
import { sum } from "../support/arrays.js";
import { RunError } from "../support/errors.js";
import { wrongAnswer } from "./answers.js";
import { describeFailure, Fault, IN_QUEUE } from "./fault.js";
import { type Contract, guarded } from "./guarded.js";
import { type CallLimits, Supervisor } from "./supervisor.js";

const MOST_PIECES = 10_000;
const LONGEST = 2 ** 31;

export function guardScheduler(
  { kind, name, description, create }: Scheduler,
  limits: CallLimits,
): Scheduler {
  return {
    kind,
    name,
    description,
    create({ capacity, policy }) {
      const contract: Contract<[WaitingJob, Tick], number> = {
        roundOf: () => 0,
        copier:
          () =>
          ([{ user, account, leaf, eligible, size, limit }, tick]) => [
            { user, account, leaf, eligible, size, limit },
            { time: tick.time, usage: (job) => tick.usage(job), fairShare: (job) => tick.fairShare(job) },
          ],
        check(priority) {
          if (!Number.isFinite(priority))
            throw wrongAnswer(name, priority, "a finite number as a job's priority");
        },
      };
      const ask = guardMade(
        name,
        () => create({ capacity, policy: { ...policy } }),
        contract,
        limits,
        "(cluster) => (job, tick) => priority",
      );
      return (job, tick) => ask([job, tick]);
    },
  };
}

export function guardAttack(attack: Attack, limits: CallLimits): Attack {
  const { name } = attack;
  return {
    ...attack,
    create(attacker) {
      const contract: Contract<[TrueJob, number], Piece[]> = {
        roundOf: () => 0,
        copier:
          () =>
          ([job, index]) => [{ ...job }, index],
        check: (pieces, [job]) => checkPieces(name, pieces, job, attacker.capacity),
      };
      const copy = { ...attacker, jobs: attacker.jobs.map((job) => ({ ...job })) };
      const ask = guardMade(
        name,
        () => attack.create(copy),
        contract,
        limits,
        "(attacker) => (job) => [piece]",
      );
      return (job, index) => ask([job, index]);
    },
  };
}

/** Calls `make`, and guards the function that it returns. A fault in either ends the run. */
function guardMade<Query extends unknown[], Response>(
  plugin: string,
  make: () => (...query: Query) => Response,
  contract: Contract<Query, Response>,
  limits: CallLimits,
  form: string,
): (query: Query) => Response {
  const supervisor = new Supervisor(plugin, IN_QUEUE, limits);
  const placed = <Given, Result>(act: (given: Given) => Result, given: Given): Result => {
    try {
      return act(given);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw new RunError(describeFailure({ plugin, episode: IN_QUEUE, round: 0 }, error.message), {
        cause: error,
      });
    }
  };
  const ask = placed(() => {
    const made = supervisor.callNow(0, make, undefined);
    if (typeof made !== "function") throw wrongAnswer(plugin, made, `a function, as in ${form}`);
    return guarded((query: Query) => made(...query), contract, supervisor);
  }, undefined);
  return (query) => placed(ask, query);
}

/** An attack that dropped work, or that outran its limit, would seem to pay when it does not. */
function checkPieces(plugin: string, pieces: Piece[], job: TrueJob, capacity: number): void {
  if (!Array.isArray(pieces) || pieces.length === 0 || pieces.length > MOST_PIECES)
    throw wrongAnswer(plugin, pieces, `a list of 1 to ${MOST_PIECES} pieces`);
  for (const piece of pieces) {
    const { size, run, limit, delay = 0, hold = 0, identity } = piece ?? {};
    const needs: [isMet: boolean, what: string][] = [
      [
        [size, run, limit, delay, hold].every(
          (value) => Number.isInteger(value) && Math.abs(value) < LONGEST,
        ),
        "whole numbers for its size and times",
      ],
      [size >= 1 && size <= capacity, `a size from 1 to ${capacity}`],
      [run >= 1 && hold >= 0, "a run time of 1 or more, and a hold of 0 or more"],
      [
        limit >= run + hold + Math.max(-delay, 0),
        "a limit that covers its run time, its hold and any time that it is early",
      ],
      [
        [undefined, "second-user", "second-account"].includes(identity),
        'an identity of "second-user" or "second-account"',
      ],
    ];
    const unmet = needs.find(([isMet]) => !isMet);
    if (unmet) throw wrongAnswer(plugin, piece, `a piece with ${unmet[1]}`);
  }
  const [done, needed] = [sum(pieces.map(({ size, run }) => size * run)), job.size * job.run];
  if (done < needed)
    throw new Fault("feasible", `${plugin} gave pieces that do ${done} unit-seconds of a job's ${needed}`);
}
