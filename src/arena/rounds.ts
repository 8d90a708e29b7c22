import { concatMap, defer, lastValueFrom, type Observable, range, tap, toArray } from "rxjs";
import type { Player, RoundReport } from "../agents/define.js";
import type { Instance } from "../market/types.js";
import { State } from "../mechanisms/state.js";
import { cloneMatrix, type Matrix } from "../support/arrays.js";
import { messageOf, RunError } from "../support/errors.js";
import { type Game, playRound } from "./game.js";
import { admit } from "./prior-sampler.js";
import type { Participant } from "./registry.js";
import { EpisodeCache, type LiveGame, lessonOf, viewOf } from "./views.js";
import { Pacer } from "./what-if.js";

/** In rounds of a what-if. */
const REAL_ROUND_COST = 20;

/** One round as it really happened. */
export interface PlayedRound {
  /** Counted from 0. */
  round: number;
  /** As reported. */
  demands: Matrix;
  allocation: Matrix;
}

/** Plays an episode with a participant in each seat: reports, then a checked allocation, round after round. */
function playRounds(live: LiveGame, participants: Participant[]): Observable<PlayedRound> {
  const pacer = new Pacer(live.mechanism.market);
  return defer(async () => {
    const seats: NamedPlayer[] = [];
    for (const [agent, participant] of participants.entries()) {
      const { strategy, settings } = participant;
      const begin = (): Player | Promise<Player> =>
        strategy.play(viewOf(participant, live, agent), { ...settings });
      seats.push({
        name: strategy.name,
        player: await attributingFailure(strategy.name, live, begin),
        received: [],
      });
    }
    return seats;
  }).pipe(
    concatMap((seats) =>
      range(0, live.mechanism.market.rounds).pipe(concatMap(() => nextRound(live, seats, pacer))),
    ),
  );
}

interface Played {
  reports: Instance;
  allocations: Matrix[];
}

/** Plays a whole episode, shows `onRound` each round, and leaves each learner with its new memory. */
export async function playThrough(
  game: Game,
  participants: Participant[],
  cache: EpisodeCache = new EpisodeCache(game),
  onRound?: (round: PlayedRound) => void,
): Promise<Played> {
  const live: LiveGame = { ...game, state: new State(game.mechanism.market), cache };
  const rounds = await lastValueFrom(playRounds(live, participants).pipe(tap(onRound), toArray()));
  const allocations = rounds.map(({ allocation }) => allocation);
  const reports = {
    ...game.episode.instance,
    valuations: cloneMatrix(live.state.valuations),
    demands: rounds.map(({ demands }) => demands),
  };
  for (const [agent, participant] of participants.entries()) {
    const { strategy, settings } = participant;
    if (!strategy.learn) continue;
    participant.memory = await attributingFailure(strategy.name, live, async () => {
      const lesson = lessonOf(strategy.knows, game, agent, reports, allocations);
      const memory = await strategy.learn?.(viewOf(participant, live, agent), lesson, { ...settings });
      if (Array.isArray(memory) && memory.every(Number.isFinite)) return [...memory];
      throw new Error(`it learnt [${memory}], where a list of finite numbers is needed`);
    });
  }
  return { reports, allocations };
}

interface NamedPlayer {
  name: string;
  player: Player;
  received: number[][];
}

async function nextRound(live: LiveGame, seats: NamedPlayer[], pacer: Pacer): Promise<PlayedRound> {
  const { state, mechanism } = live;
  // All reports are gathered before any is entered, since a strategy may simulate from the present state.
  const reports: Required<RoundReport>[] = [];
  for (const [agent, seat] of seats.entries()) {
    reports.push(await attributingFailure(seat.name, live, () => reportFrom(live, seat, agent)));
  }
  const allocation = await playRound(mechanism, state, () => {
    for (const [agent, { valuations, demand }] of reports.entries()) state.receive(agent, valuations, demand);
  });
  for (const [agent, { received }] of seats.entries()) received.push(allocation[agent]);
  const round = state.round - 1;
  // A truthful round shares the instance's numbers, which saves a long episode a whole copy.
  const needs = live.episode.instance.demands[round];
  const isTrue = needs.every((need, agent) => need.every((amount, m) => amount === state.demands[agent][m]));
  await pacer.after(REAL_ROUND_COST);
  return { round, demands: isTrue ? needs : cloneMatrix(state.demands), allocation };
}

async function reportFrom(
  { state, episode, rules }: LiveGame,
  { player, received }: NamedPlayer,
  agent: number,
): Promise<Required<RoundReport>> {
  const truth = episode.instance.valuations[agent];
  const need = episode.instance.demands[state.round][agent];
  const report = await player({ round: state.round, need: [...need], received });
  return {
    valuations: admit("valuations", report?.valuations ?? truth, truth, rules.lies),
    demand: admit("demand", report?.demand, need, rules.lies),
  };
}

async function attributingFailure<T>(
  strategy: string,
  { episode, state, mechanism }: LiveGame,
  act: () => T | Promise<T>,
): Promise<T> {
  try {
    return await act();
  } catch (cause) {
    if (cause instanceof RunError) throw cause;
    const place = `episode ${episode.index}, round ${Math.min(state.round + 1, mechanism.market.rounds)}`;
    throw new RunError(`Strategy ${strategy} failed in ${place}: ${messageOf(cause)}.`, { cause });
  }
}
