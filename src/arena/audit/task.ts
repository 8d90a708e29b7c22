import { pointOf } from "../../agents/search/lie-space.js";
import { withLie } from "../../market/market.js";
import type { Episode } from "../../market/types.js";
import { costToOthers, utilities } from "../../market/welfare.js";
import type { Arena } from "../container.js";
import { fullExploit, onlineExploits } from "../exploit.js";
import { allocate, type Game, type Rules, withGame } from "../game.js";
import type { EpisodeEntry, FindingEntry } from "../run/entries.js";
import { findingEntry, playEpisode, sampleAgents, seatAll } from "../run/task.js";
import { mildest } from "./simplify-lie.js";

export interface AuditUnit {
  task: "audit";
  mechanism: string;
  episode: Episode;
  rules: Rules;
  searched: number;
}

/** The trials of a search by one channel, as a share of the full search's. */
const CHANNEL_SHARE = { valuations: 1 / 40, demands: 1 / 10 };

export function performAudit(unit: AuditUnit, arena: Arena): Promise<(EpisodeEntry | FindingEntry)[]> {
  return withGame(arena.composition(unit.mechanism), unit.episode, unit.rules, (game) =>
    auditEpisode(game, unit, arena),
  );
}

async function auditEpisode(
  game: Game,
  unit: AuditUnit,
  arena: Arena,
): Promise<(EpisodeEntry | FindingEntry)[]> {
  const { instance } = game.episode;
  const played = await playEpisode(game, seatAll(arena, [], instance.valuations.length));
  const agents = sampleAgents(game, unit.searched);
  const findings: FindingEntry[] = [];
  for (const [index, online] of (await onlineExploits(game, agents)).entries()) {
    const agent = agents[index];
    const alone = (channel: keyof typeof CHANNEL_SHARE) =>
      fullExploit(game, agent, { channel, trials: Math.ceil(unit.rules.trials * CHANNEL_SHARE[channel]) });
    const [byValuations, byDemands] = [await alone("valuations"), await alone("demands")];
    const byBoth = await fullExploit(game, agent, {
      leads: [byValuations, byDemands, online].map(({ lie }) => pointOf(lie)),
    });
    const strongest = [byBoth, byValuations, byDemands].reduce((best, other) =>
      other.gain > best.gain ? other : best,
    );
    const full = await mildest(game, agent, strongest);
    const lying = utilities(instance, await allocate(game.mechanism, withLie(instance, agent, full.lie)));
    findings.push(
      {
        ...findingEntry(game, agent, "full", full),
        trials: byValuations.trials + byDemands.trials + byBoth.trials,
        valuationsAlone: byValuations.gain,
        demandsAlone: byDemands.gain,
        costToOthers: costToOthers(agent, played.utilities, lying),
      },
      findingEntry(game, agent, "online", online),
    );
  }
  return [played, ...findings];
}
