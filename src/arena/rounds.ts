// The rounds that really happen: a rollout whose policies are the seated strategies, driven through RxJS.

import { concatMap, defer, lastValueFrom, type Observable, range, tap, toArray } from "rxjs";
import type { Player } from "../agents/define.js";
import type { Instance } from "../market/types.js";
import { cloneMatrix, type Matrix } from "../support/arrays.js";
import { messageOf, RunError } from "../support/errors.js";
import type { Game } from "./game.js";
import type { Policy } from "./policies.js";
import { admit } from "./prior-sampler.js";
import type { Participant } from "./registry.js";
import { RecordedRollout } from "./rollout.js";
import type { OpenRound } from "./state.js";
import { EpisodeCache, type LiveGame, lessonOf, viewOf } from "./views.js";

/** Asking the strategies takes about this many times as long as playing the round. */
const REAL_ROUND_COST = 20;

/** One round as it really happened. */
export interface PlayedRound {
  /** Counted from 0. */
  round: number;
  /** As reported. */
  demands: Matrix;
  allocation: Matrix;
}

/** A strategy as a policy. A strategy may take its time, so it is asked before the round, and its answer is held. */
class SeatedStrategy implements Policy {
  /** Its bundle in each earlier round. */
  readonly received: Matrix = [];
  private valuations: number[] = [];
  private demand: number[] = [];

  constructor(
    readonly name: string,
    private readonly player: Player,
    private readonly agent: number,
  ) {}

  async ask({ rollout, episode: { instance }, rules }: LiveGame): Promise<void> {
    const { player, received, agent } = this;
    const { round } = rollout.round;
    const [truth, need] = [instance.valuations[agent], instance.demands[round][agent]];
    const report = await player({ round, need: [...need], received });
    this.valuations = admit("valuations", report?.valuations ?? truth, truth, rules.lies);
    this.demand = admit("demand", report?.demand, need, rules.lies);
  }

  report(round: OpenRound): void {
    round.receive(this.agent, this.valuations, this.demand);
  }
}

interface PlayedEpisode {
  reports: Instance;
  allocations: Matrix[];
}

/** Plays a whole episode, shows `onRound` each round, and leaves each learner with its new memory. */
export async function playThrough(
  game: Game,
  participants: Participant[],
  cache: EpisodeCache = new EpisodeCache(game),
  onRound?: (round: PlayedRound) => void,
): Promise<PlayedEpisode> {
  const { instance } = game.episode;
  const seats: SeatedStrategy[] = [];
  const live: LiveGame = { ...game, rollout: new RecordedRollout(game.mechanism, instance, seats), cache };
  const rounds = await lastValueFrom(playRounds(live, participants, seats).pipe(tap(onRound), toArray()));
  const { allocations, round } = live.rollout;
  const reports = {
    ...instance,
    valuations: cloneMatrix(round.valuations),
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

/** Fills the seats, and then plays round after round. */
function playRounds(
  live: LiveGame,
  participants: Participant[],
  seats: SeatedStrategy[],
): Observable<PlayedRound> {
  return defer(async () => {
    for (const [agent, participant] of participants.entries()) {
      const { strategy, settings } = participant;
      const player = await attributingFailure(strategy.name, live, () =>
        strategy.play(viewOf(participant, live, agent), { ...settings }),
      );
      seats.push(new SeatedStrategy(strategy.name, player, agent));
    }
  }).pipe(
    concatMap(() => range(0, live.mechanism.market.rounds)),
    concatMap((round) => playRound(live, seats, round)),
  );
}

async function playRound(live: LiveGame, seats: SeatedStrategy[], round: number): Promise<PlayedRound> {
  for (const seat of seats) await attributingFailure(seat.name, live, () => seat.ask(live));
  const allocation = await live.rollout.playRound(REAL_ROUND_COST);
  for (const [agent, { received }] of seats.entries()) received.push(allocation[agent]);
  // A truthful round shares the instance's numbers, which saves a long episode a whole copy.
  const [needs, { demands }] = [live.episode.instance.demands[round], live.rollout.round];
  const isTrue = needs.every((need, agent) => need.every((amount, m) => amount === demands[agent][m]));
  return { round, demands: isTrue ? needs : cloneMatrix(demands), allocation };
}

async function attributingFailure<T>(
  strategy: string,
  { episode, rollout, mechanism }: LiveGame,
  act: () => T | Promise<T>,
): Promise<T> {
  try {
    return await act();
  } catch (cause) {
    if (cause instanceof RunError) throw cause;
    const place = `episode ${episode.index}, round ${Math.min(rollout.round.round + 1, mechanism.market.rounds)}`;
    throw new RunError(`Strategy ${strategy} failed in ${place}: ${messageOf(cause)}.`, { cause });
  }
}
