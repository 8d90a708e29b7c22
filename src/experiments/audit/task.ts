import { z } from "zod";
import { fullExploit, onlineExploits } from "../../arena/exploit.js";
import { allocate, type Game } from "../../arena/game.js";
import type { Registry } from "../../arena/registry.js";
import { mildest } from "../../arena/witness/simplify-lie.js";
import { withLie } from "../../market/market.js";
import { utilities } from "../../market/utility.js";
import { costToOthers } from "../../market/welfare.js";
import { defineTask } from "../../runner/task.js";
import { whole } from "../../support/schemas.js";
import type { EpisodeEntry, FindingEntry } from "../entries.js";
import { findingEntry, playEpisode, sampleAgents, seatAll } from "../run/task.js";
import { gameUnit, onGame } from "../units.js";

const auditUnit = gameUnit.extend({ task: z.literal("audit"), searched: whole });
export type AuditUnit = z.infer<typeof auditUnit>;

/** The trials of a search by one channel, as a share of the full search's. */
const CHANNEL_SHARE = { valuations: 1 / 40, demands: 1 / 10 };

export const auditTask = defineTask(auditUnit, onGame(auditEpisode));

async function auditEpisode(
  game: Game,
  unit: AuditUnit,
  registry: Registry,
): Promise<(EpisodeEntry | FindingEntry)[]> {
  const { instance } = game.episode;
  const played = await playEpisode(game, seatAll(registry, [], instance.valuations.length));
  const agents = sampleAgents(game, unit.searched);
  const findings: FindingEntry[] = [];
  for (const [index, online] of (await onlineExploits(game, agents)).entries()) {
    const agent = agents[index];
    const alone = (channel: keyof typeof CHANNEL_SHARE) =>
      fullExploit(game, [agent], { channel, trials: Math.ceil(unit.rules.trials * CHANNEL_SHARE[channel]) });
    const [byValuations, byDemands] = [await alone("valuations"), await alone("demands")];
    const byBoth = await fullExploit(game, [agent], {
      leads: [byValuations, byDemands, online].map(({ lie }) => lie),
    });
    const strongest = [byBoth, byValuations, byDemands].reduce((best, other) =>
      other.gain > best.gain ? other : best,
    );
    const full = await mildest(game, [agent], strongest);
    const lying = utilities(instance, await allocate(game.mechanism, withLie(instance, [agent], full.lie)));
    findings.push(
      {
        ...findingEntry(game, agent, "full", full),
        trials: byValuations.trials + byDemands.trials + byBoth.trials,
        valuationsAlone: byValuations.gain,
        demandsAlone: byDemands.gain,
        costToOthers: costToOthers([agent], played.utilities, lying),
      },
      findingEntry(game, agent, "online", online),
    );
  }
  return [played, ...findings];
}
