import { z } from "zod";
import { distributionSchema, meanValuations, sampleInstance } from "../market/distribution.js";
import { type Episode, episodeSchema, forecastSchema, type LieBounds, type Names } from "../market/types.js";
import { stream } from "../support/random.js";

export const seatSchema = z.object({ name: z.string(), settings: z.record(z.string(), z.number()) });
/** A strategy by name, with the settings that differ from its defaults. */
export type Seat = z.infer<typeof seatSchema>;

export const sourceSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("generated"), distribution: distributionSchema, forecast: forecastSchema }),
  z.object({ kind: z.literal("listed"), episodes: z.array(episodeSchema) }),
]);
export type Source = z.infer<typeof sourceSchema>;

/** The episodes of a scenario, whether they are generated, listed or cut from a trace. */
export interface EpisodeSet {
  names: Names;
  rounds: number;
  source: Source;
  /** What liars may report, unless the scenario says otherwise. */
  lies: LieBounds;
  /** Sentences on what was read and assumed, to be shown before the run. */
  notes: string[];
}

/** A scenario with every default filled in. It is plain data. */
export interface Scenario extends EpisodeSet {
  name: string;
  episodes: number;
  seed: number;
  lambda: number;
  mechanisms: string[];
  /** The strategy of each agent, in order. Agents beyond the list are truthful. */
  seats: Seat[];
}

export function episodeOf({ source, seed }: Pick<Scenario, "source" | "seed">, index: number): Episode {
  if (source.kind === "listed") return source.episodes[index];
  return {
    index,
    instance: sampleInstance(source.distribution, (purpose, agent) => stream(seed, index, purpose, agent)),
    forecast: source.forecast,
    expectedValuations: meanValuations(source.distribution),
  };
}

/** Among the notes on every job log. */
export const IGNORES_WAITING =
  "Jobs are taken as divisible demand here, and waiting is ignored. To find what shortens a user's wait, run sama-arena queue on this log.";
