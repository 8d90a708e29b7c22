import { z } from "zod";
import type { Effort } from "../arena/effort.js";
import type { WorkOptions } from "../runner/executor.js";
import { readHeader } from "../runner/log/read-log.js";
import { whole } from "../support/schemas.js";

const firstReleaseHeader = z.object({
  fingerprint: z.object({ program: z.literal("0.1.0") }),
  settings: z.object({
    scenario: z.object({ agents: whole, rounds: whole }),
    search: z.object({ agents: z.int().positive() }),
  }),
});

/** That release searched as many agents as kept their number times rounds × agents × resources within this. */
const FIRST_RELEASE_CELLS: Record<Effort, number> = { none: 0, quick: 2e4, standard: 1e5, deep: 1e6 };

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
  return Math.max(Math.floor(FIRST_RELEASE_CELLS[effort] / (rounds * agents * resources)), 2);
}
