import { z } from "zod";
import { affordableSeats, type Effort } from "../../arena/effort.js";
import type { WorkOptions } from "../../runner/executor.js";
import { readHeader } from "../../runner/log/read-log.js";
import { whole } from "../../support/schemas.js";

const firstReleaseHeader = z.object({
  fingerprint: z.object({ program: z.literal("0.1.0") }),
  settings: z.object({
    scenario: z.object({ agents: whole, rounds: whole }),
    search: z.object({ agents: z.int().positive() }),
  }),
});

/** When a log of release 0.1.0 is resumed: how many agents it searched, since its default was another. */
export async function earlierSample(
  { log, resume }: WorkOptions,
  effort: Effort,
  { agents, resources, rounds }: Record<"agents" | "resources" | "rounds", number>,
): Promise<number | undefined> {
  if (!resume || log === undefined) return undefined;
  const settings = firstReleaseHeader.safeParse(await readHeader(log)).data?.settings;
  if (!settings) return undefined;
  if (settings.scenario.agents === agents && settings.scenario.rounds === rounds)
    return settings.search.agents;
  // A sweep over agents or rounds logs only the sample at its first value.
  return affordableSeats(effort, rounds * agents * resources);
}
