import { concatMap, from, map, merge, type Observable, Subject } from "rxjs";
import { z } from "zod";
import { type Finding, onlineExploits } from "../../arena/exploit.js";
import { allocate, type Game, withGame } from "../../arena/game.js";
import type { Participant, Registry } from "../../arena/registry.js";
import { type PlayedRound, playThrough } from "../../arena/rounds.js";
import { EpisodeCache } from "../../arena/views.js";
import { distributionSchema } from "../../market/distribution.js";
import { hindsightUtilities } from "../../market/hindsight/hindsight.js";
import type { Episode } from "../../market/types.js";
import { utilities } from "../../market/utility.js";
import { defineTask, type PartialProgress } from "../../runner/task.js";
import { type Seat, seatSchema } from "../../scenario/scenario.js";
import { times } from "../../support/arrays.js";
import { chooseAgents, sampleFields, searchedSchema, shortAgents } from "../shared/agents.js";
import type { EpisodeEntry, FindingEntry, RoundEntry } from "../shared/entries.js";
import { withProgress } from "../shared/progress.js";
import { gameUnit, wholeEpisodeSchema } from "../shared/units.js";

export const runUnit = gameUnit.omit({ episode: true }).extend({
  task: z.literal("run"),
  episodes: z.array(wholeEpisodeSchema).min(1),
  /** The scenario's generator, for the strategies that know it. */
  distribution: distributionSchema.optional(),
  seats: z.array(seatSchema),
  ...searchedSchema.shape,
  /** Settings in place of the mechanism's own. */
  tuning: z.record(z.string(), z.number()).optional(),
  derived: z.object({ rounds: z.boolean() }).optional(),
});
/** Consecutive episodes under one mechanism. A learner's memory lasts through them. */
export type RunUnit = z.infer<typeof runUnit>;

export type RunEntry = RoundEntry | EpisodeEntry | FindingEntry;

const TRUTHFUL: Seat = { name: "truthful", settings: {} };

/** For each episode: its rounds as they are played, if they are wanted, then the episode and its findings. */
export function performRun(
  unit: Omit<RunUnit, "task">,
  registry: Registry,
): Observable<(RunEntry | PartialProgress)[]> {
  const { mechanism, episodes, rules } = unit;
  const participants = seatAll(registry, unit.seats, episodes[0].instance.valuations.length);
  const play = (episode: Episode, index: number): Observable<(RunEntry | PartialProgress)[]> => {
    const rounds = new Subject<PlayedRound>();
    const measured = withProgress(episode.instance, (onProgress) =>
      withGame(registry.mechanism(mechanism, unit.tuning), episode, rules, async (game) => {
        const cache = new EpisodeCache(game, unit.distribution);
        const played = await playEpisode(game, participants, cache, (round) => {
          rounds.next(round);
          if (unit.searched === 0)
            onProgress((index + round.round / game.mechanism.market.rounds) / episodes.length);
        });
        if (unit.searched === 0) return [played];
        const chosen = chooseAgents(
          game,
          await shortAgents(game, played.truthfulUtilities ?? played.utilities),
          unit,
        );
        const findings = await findingsOf(game, cache, chosen.agents, (share) =>
          onProgress((index + share) / episodes.length),
        );
        return [{ ...played, ...sampleFields(chosen) }, ...findings];
      }).finally(() => rounds.complete()),
    );
    const events = rounds.pipe(
      map((round): RoundEntry[] => [{ type: "round", mechanism, episode: episode.index, ...round }]),
    );
    return unit.derived?.rounds ? merge(events, measured) : measured;
  };
  return from(episodes).pipe(concatMap(play));
}

export const runTask = defineTask<RunUnit>(runUnit, performRun);

async function findingsOf(
  game: Game,
  cache: EpisodeCache,
  agents: number[],
  onProgress: (share: number) => void,
): Promise<FindingEntry[]> {
  const findings: FindingEntry[] = [];
  for (const [index, online] of (await onlineExploits(game, agents)).entries()) {
    const agent = agents[index];
    findings.push(
      findingEntry(
        game,
        agent,
        "full",
        await cache.fullExploit(agent, (share) => onProgress((index + share) / agents.length)),
      ),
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
