import { z } from "zod";
import { splitAmongMembers } from "../../arena/coalition.js";
import { LONGEST_SHORT_EPISODE } from "../../arena/effort.js";
import { type Finding, fullExploit, onlineExploits } from "../../arena/exploit.js";
import { allocate, type Game } from "../../arena/game.js";
import type { Registry } from "../../arena/registry.js";
import { withLie } from "../../market/market.js";
import type { Report } from "../../market/types.js";
import { utilities } from "../../market/utility.js";
import { costToOthers } from "../../market/welfare.js";
import { findMildest } from "../../properties/strategy-proof.js";
import { defineTask, type Entry } from "../../runner/task.js";
import type { Channel } from "../../search/lie-space.js";
import { type Matrix, sum } from "../../support/arrays.js";
import { whole } from "../../support/schemas.js";
import { findingEntry, playEpisode, seatAll } from "../run/task.js";
import {
  chooseAgents,
  chooseCoalitions,
  sampleFields,
  searchedSchema,
  shortAgents,
} from "../shared/agents.js";
import type { EpisodeEntry, FindingEntry } from "../shared/entries.js";
import { withProgress } from "../shared/progress.js";
import { gameUnit, onGame } from "../shared/units.js";

const auditUnit = gameUnit.extend({
  task: z.literal("audit"),
  ...searchedSchema.shape,
  /** The largest size of the coalitions to search too, and the most of each size. */
  coalitions: z.object({ size: whole, most: whole }).optional(),
  /** A large episode's searches are dealt out among several units. The first gives the episode's own entry. */
  part: z.object({ index: whole, count: whole }).optional(),
});
export type AuditUnit = z.infer<typeof auditUnit>;

/** The trials of a search by one channel, as a share of the full search's. */
const CHANNEL_SHARE = { valuations: 1 / 80, demands: 1 / 20 };

type OnProgress = (share: number) => void;

export const auditTask = defineTask(auditUnit, (unit, registry) =>
  withProgress(unit.episode.instance, (onProgress) =>
    onGame<AuditUnit, Entry[]>((game) => auditEpisode(game, unit, registry, onProgress))(unit, registry),
  ),
);

async function auditEpisode(
  game: Game,
  unit: AuditUnit,
  registry: Registry,
  onProgress: OnProgress,
): Promise<(EpisodeEntry | FindingEntry)[]> {
  const { instance } = game.episode;
  const { index, count } = unit.part ?? { index: 0, count: 1 };
  const truthful = utilities(instance, await allocate(game.mechanism, instance));
  const short = await shortAgents(game, truthful);
  const chosen = chooseAgents(game, short, unit);
  const { agents } = chosen;
  const { size = 0, most = 0 } = unit.coalitions ?? {};
  const { coalitions, isAll } = chooseCoalitions(short, truthful, size, most);
  // The short agents are dealt out first, since only they take time.
  const dealt = <Item>(items: Item[]): Item[] => items.filter((_, place) => place % count === index);
  const [isShort, isChosen] = [new Set(short), new Set(agents)];
  const own = dealt([
    ...short.filter((agent) => isChosen.has(agent)),
    ...agents.filter((agent) => !isShort.has(agent)),
  ]).sort((a, b) => a - b);
  const searches = own.filter((agent) => isShort.has(agent)).length + dealt(coalitions).length;
  let finished = 0;
  const report: OnProgress = (share) => onProgress((finished + share) / searches);
  const findings: FindingEntry[] = [];
  for (const [place, online] of (await onlineExploits(game, own)).entries()) {
    const agent = own[place];
    findings.push(
      await fullFinding(game, agent, truthful, online, report),
      findingEntry(game, agent, "online", online),
    );
    if (isShort.has(agent)) finished++;
  }
  for (const coalition of dealt(coalitions)) {
    const summed = await fullExploit(game, coalition, { onProgress: report });
    const found = await splitAmongMembers(game, coalition, summed);
    const received = receivedBy(coalition, await allocationsUnder(game, coalition, found));
    findings.push({ ...findingEntry(game, coalition[0], "coalition", found), ...received });
    finished++;
  }
  if (index > 0) return findings;
  const played = await playEpisode(game, seatAll(registry, [], truthful.length));
  const expected = unit.part && { findings: 2 * agents.length + coalitions.length };
  return [
    {
      ...played,
      ...expected,
      ...sampleFields(chosen),
      ...(!isAll && { skipsCoalitions: true }),
    },
    ...findings,
  ];
}

/** Searches each channel alone, and then both from the best of those. */
async function fullFinding(
  game: Game,
  agent: number,
  truthful: number[],
  online: Finding,
  onProgress: OnProgress,
): Promise<FindingEntry> {
  const {
    episode: { instance },
    rules,
  } = game;
  const { about } = rules.lies;
  const alone = (
    channel: keyof typeof CHANNEL_SHARE,
    share = CHANNEL_SHARE[channel],
    leads: Report[] = [],
  ): Promise<Finding> =>
    fullExploit(game, [agent], { channel, trials: Math.ceil(rules.trials * share), leads });
  // In a long episode most of a gain is in the demands, and few trials would miss it.
  const demandShare = instance.demands.length > LONGEST_SHORT_EPISODE ? 1 / 2 : undefined;
  const channels = about ? [] : [await alone("valuations"), await alone("demands", demandShare)];
  const both = await fullExploit(game, [agent], {
    leads: [...channels, online].map(({ lie }) => lie),
    onProgress,
  });
  const full = await findMildest(
    game,
    [agent],
    [both, ...channels].reduce((best, other) => (other.gain > best.gain ? other : best)),
  );
  // The best lie may need only one channel, or be a good start for it.
  if (!about && full.gain > channels[1].gain) {
    const again = await alone("demands", CHANNEL_SHARE.valuations, [full.lie, channels[1].lie]);
    channels[1] = {
      ...(again.gain > channels[1].gain ? again : channels[1]),
      trials: channels[1].trials + again.trials,
    };
  }
  const best = channels[1]?.gain > full.gain ? channels[1] : full;
  const gainBy = (channel: Channel, place: number): number =>
    about ? best.gain * Number(about === channel) : channels[place].gain;
  const allocations = await allocationsUnder(game, [agent], best);
  const lying = allocations ? utilities(instance, allocations) : truthful;
  return {
    ...findingEntry(game, agent, "full", best),
    trials: sum([both, ...channels].map(({ trials }) => trials)),
    valuationsAlone: gainBy("valuations", 0),
    demandsAlone: gainBy("demands", 1),
    costToOthers: costToOthers([agent], truthful, lying),
    ...receivedBy([agent], allocations),
  };
}

/** The allocations under a lie, or undefined if it gains nothing. */
async function allocationsUnder(
  game: Game,
  liars: number[],
  { gain, lie }: Finding,
): Promise<Matrix[] | undefined> {
  return gain > 0 ? allocate(game.mechanism, withLie(game.episode.instance, liars, lie)) : undefined;
}

function receivedBy(liars: number[], allocations?: Matrix[]): Pick<FindingEntry, "received"> {
  return allocations ? { received: allocations.map((round) => liars.flatMap((agent) => round[agent])) } : {};
}
