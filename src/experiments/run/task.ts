import { concatMap, from, map, merge, type Observable, Subject } from "rxjs";
import { z } from "zod";
import { type Finding, onlineExploits } from "../../arena/exploit.js";
import { allocate, type Game, streamOf, withGame } from "../../arena/game.js";
import type { Participant, Registry } from "../../arena/registry.js";
import { type PlayedRound, playThrough } from "../../arena/rounds.js";
import { EpisodeCache } from "../../arena/views.js";
import { distributionSchema } from "../../market/distribution.js";
import { hindsightUtilities } from "../../market/hindsight/hindsight.js";
import type { Episode } from "../../market/types.js";
import { utilities } from "../../market/utility.js";
import { defineTask } from "../../runner/task.js";
import { type Seat, seatSchema } from "../../scenario/scenario.js";
import { times } from "../../support/arrays.js";
import { shuffled } from "../../support/random.js";
import { whole } from "../../support/schemas.js";
import type { EpisodeEntry, FindingEntry, RoundEntry } from "../entries.js";
import { gameUnit, wholeEpisodeSchema } from "../units.js";

export const runUnit = gameUnit.omit({ episode: true }).extend({
  task: z.literal("run"),
  episodes: z.array(wholeEpisodeSchema).min(1),
  /** The scenario's generator, for the strategies that know it. */
  distribution: distributionSchema.optional(),
  seats: z.array(seatSchema),
  /** How many agents' exploitability to measure in each episode. */
  searched: whole,
  /** Settings in place of the mechanism's own. */
  tuning: z.record(z.string(), z.number()).optional(),
  derived: z.object({ rounds: z.boolean() }).optional(),
});
/** Consecutive episodes under one mechanism. A learner's memory lasts through them. */
export type RunUnit = z.infer<typeof runUnit>;

export type RunEntry = RoundEntry | EpisodeEntry | FindingEntry;

const TRUTHFUL: Seat = { name: "truthful", settings: {} };

/** For each episode: its rounds as they are played, if they are wanted, then the episode and its findings. */
export function performRun(unit: Omit<RunUnit, "task">, registry: Registry): Observable<RunEntry[]> {
  const { mechanism, episodes, rules } = unit;
  const participants = seatAll(registry, unit.seats, episodes[0].instance.valuations.length);
  const play = (episode: Episode): Observable<RunEntry[]> => {
    const rounds = new Subject<PlayedRound>();
    const measured = withGame(registry.mechanism(mechanism, unit.tuning), episode, rules, async (game) => {
      const cache = new EpisodeCache(game, unit.distribution);
      return [
        await playEpisode(game, participants, cache, (round) => rounds.next(round)),
        ...(await findingsOf(game, cache, unit.searched)),
      ];
    });
    const events = rounds.pipe(
      map((round): RoundEntry[] => [{ type: "round", mechanism, episode: episode.index, ...round }]),
    );
    return unit.derived?.rounds
      ? merge(
          events,
          measured.finally(() => rounds.complete()),
        )
      : from(measured);
  };
  return from(episodes).pipe(concatMap(play));
}

export const runTask = defineTask<RunUnit>(runUnit, performRun);

async function findingsOf(game: Game, cache: EpisodeCache, searched: number): Promise<FindingEntry[]> {
  const agents = sampleAgents(game, searched);
  if (agents.length === 0) return [];
  const findings: FindingEntry[] = [];
  for (const [index, online] of (await onlineExploits(game, agents)).entries()) {
    const agent = agents[index];
    findings.push(
      findingEntry(game, agent, "full", await cache.fullExploit(agent)),
      findingEntry(game, agent, "online", online),
    );
  }
  return findings;
}

export function seatAll(registry: Registry, seats: Seat[], agents: number): Participant[] {
  return times(agents, (agent) => registry.participant(seats[agent] ?? TRUTHFUL));
}

export async function playEpisode(
  game: Game,
  participants: Participant[],
  cache?: EpisodeCache,
  onRound?: (round: PlayedRound) => void,
): Promise<EpisodeEntry> {
  const { instance } = game.episode;
  const { reports, allocations } = await playThrough(game, participants, cache, onRound);
  const entry: EpisodeEntry = {
    type: "episode",
    mechanism: game.mechanism.spec.name,
    episode: game.episode.index,
    ...instance,
    allocations,
    utilities: utilities(instance, allocations),
    hindsight: hindsightUtilities(instance),
  };
  if (participants.every(({ strategy }) => strategy.name === TRUTHFUL.name)) return entry;
  return {
    ...entry,
    reports: { valuations: reports.valuations, demands: reports.demands },
    truthfulUtilities: utilities(instance, await allocate(game.mechanism, instance)),
  };
}

export function findingEntry(
  game: Game,
  agent: number,
  kind: FindingEntry["kind"],
  finding: Finding,
): FindingEntry {
  const mechanism = game.mechanism.spec.name;
  return { type: "finding", mechanism, episode: game.episode.index, agent, kind, ...finding };
}

/** A uniform sample, the same for every mechanism, so that its mean estimates the mean over all agents. */
export function sampleAgents(game: Game, count: number): number[] {
  if (count === 0) return [];
  const everyone = times(game.mechanism.market.agents, (agent) => agent);
  return shuffled(streamOf(game, "sample", 0), everyone)
    .slice(0, count)
    .sort((a, b) => a - b);
}
