import { dot, sumOverRounds, times, zeros } from "../../market/arrays.js";
import type { Distribution } from "../../market/distribution.js";
import { shuffled } from "../../market/random.js";
import type { Episode, Instance } from "../../market/types.js";
import { utilities } from "../../market/welfare.js";
import { FairSolver } from "../../mechanisms/solver/fair-solver.js";
import type { Seat } from "../../scenario/scenario.js";
import type { Arena, Entrant } from "../container.js";
import { type Finding, onlineExploits } from "../exploit.js";
import { allocate, type Game, type Rules, streamOf, withGame } from "../game.js";
import { playThrough } from "../rounds.js";
import { Groundwork, type Occupant } from "../views.js";
import type { EpisodeEntry, FindingEntry } from "./entries.js";

/** Consecutive episodes under one mechanism. A learner's memory lasts through them. */
export interface RunUnit {
  task: "run";
  mechanism: string;
  episodes: Episode[];
  rules: Rules;
  /** The scenario's generator, for the strategies that know it. */
  distribution?: Distribution;
  seats: Seat[];
  /** How many agents' exploitability to measure in each episode. */
  searched: number;
}

const TRUTHFUL: Seat = { name: "truthful", settings: {} };

export async function performRun(unit: RunUnit, arena: Arena): Promise<(EpisodeEntry | FindingEntry)[]> {
  const entries: (EpisodeEntry | FindingEntry)[] = [];
  const entrants = seatAll(arena, unit.seats, unit.episodes[0].instance.valuations.length);
  for (const episode of unit.episodes) {
    await withGame(arena.composition(unit.mechanism), episode, unit.rules, async (game) => {
      const groundwork = new Groundwork(game, unit.distribution);
      entries.push(await playEpisode(game, entrants, groundwork));
      const agents = sampleAgents(game, unit.searched);
      if (agents.length === 0) return;
      for (const [index, online] of (await onlineExploits(game, agents)).entries()) {
        const agent = agents[index];
        entries.push(
          findingEntry(game, agent, "full", await groundwork.fullExploit(agent)),
          findingEntry(game, agent, "online", online),
        );
      }
    });
  }
  return entries;
}

export function seatAll(arena: Arena, seats: Seat[], agents: number): Entrant[] {
  return times(agents, (agent) => arena.entrant(seats[agent] ?? TRUTHFUL));
}

export async function playEpisode(
  game: Game,
  entrants: Occupant[],
  groundwork?: Groundwork,
): Promise<EpisodeEntry> {
  const { instance } = game.episode;
  const { reports, allocations } = await playThrough(game, entrants, groundwork);
  const entry: EpisodeEntry = {
    type: "episode",
    mechanism: game.mechanism.composition.name,
    episode: game.episode.index,
    ...instance,
    allocations,
    utilities: utilities(instance, allocations),
    hindsight: hindsightUtilities(instance),
  };
  if (entrants.every(({ strategy }) => strategy.name === TRUTHFUL.name)) return entry;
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
  const mechanism = game.mechanism.composition.name;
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

const hindsightSolvers = new Map<string, FairSolver>();

function hindsightUtilities({ budget, valuations, demands }: Instance): number[] {
  const [agents, resources] = [valuations.length, budget.length];
  const shape = `${agents}x${resources}`;
  const solver = hindsightSolvers.get(shape) ?? new FairSolver(agents, resources);
  hindsightSolvers.set(shape, solver);
  const best = solver.solve({
    valuations,
    demands: sumOverRounds(demands),
    budget,
    past: zeros(agents, resources),
  });
  return valuations.map((values, agent) => dot(values, best[agent]));
}
