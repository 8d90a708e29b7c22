import { supplyScale } from "../market/supply.js";
import type { Market } from "../market/types.js";
import type { BatchStep, Round, Step, WholeMechanism } from "../mechanisms/define.js";
import { currentPlace } from "../mechanisms/mechanism.js";
import { cloneMatrix, type Matrix } from "../support/arrays.js";
import { checkAllocation, expected, keepMemory } from "./answers.js";
import { cloneRound, roundCopier } from "./copies.js";
import { BEFORE_ROUNDS, failedToStart } from "./guard-mechanism.js";
import { SpotCheck } from "./spot-check.js";
import type { Supervisor } from "./supervisor.js";

export function guardWholeMechanism(whole: WholeMechanism, supervisor: Supervisor): WholeMechanism {
  return {
    ...whole,
    isUntrusted: true,
    async create(market, settings, episode = 0) {
      try {
        const copy = structuredClone(market);
        const step = await supervisor.eventually(episode, BEFORE_ROUNDS, () =>
          whole.create(copy, { ...settings }),
        );
        return guardStep(step, whole, market, supervisor);
      } catch (error) {
        throw failedToStart(error, whole.name, episode);
      }
    },
  };
}

function guardStep(
  step: Step | BatchStep,
  { name, tolerance }: WholeMechanism,
  market: Market,
  supervisor: Supervisor,
): Step | BatchStep {
  const scale = supplyScale(market);
  const checked = (allocation: Matrix, copy: Round, round: Round): Matrix => {
    keepMemory(name, copy, round);
    return checkAllocation(name, allocation, round.demands, round.remaining, scale);
  };
  const complaint = `${name} played the same round in two ways. It must not be random, and must keep all state in round.memory`;
  const spot = new SpotCheck<Round>(complaint, scale, tolerance);
  if (typeof step === "function") {
    const copier = roundCopier();
    const play: Step = (round) => {
      const copy = copier(round);
      return checked(supervisor.now(currentPlace.episode, round.round, step, copy), copy, round);
    };
    return (round) => {
      if (spot.isDue())
        spot.verify(spot.pose(cloneRound(round)).map((again) => cloneMatrix(play(cloneRound(again)))));
      return play(round);
    };
  }
  if (typeof step?.playAll !== "function")
    throw expected(name, step, "a function of the round, as in (market) => (round) => allocation");
  const playAll = async (rounds: Round[]): Promise<Matrix[]> => {
    const copies = rounds.map(cloneRound);
    const allocations = await supervisor.eventually(currentPlace.episode, currentPlace.round, () =>
      step.playAll([...copies]),
    );
    if (allocations?.length !== rounds.length)
      throw expected(name, allocations, `a list of ${rounds.length}, with one allocation for each round`);
    return rounds.map((round, k) => checked(allocations[k], copies[k], round));
  };
  return {
    async playAll(rounds) {
      if (spot.isDue())
        spot.verify((await playAll(spot.pose(cloneRound(rounds[0])).map(cloneRound))).map(cloneMatrix));
      return playAll(rounds);
    },
  };
}
