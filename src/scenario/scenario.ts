import { type Distribution, meanValuations, sampleInstance } from "../market/distribution.js";
import { stream } from "../market/random.js";
import type { Episode, Forecast, LieBounds, Names } from "../market/types.js";

/** A strategy by name, with the settings that differ from its defaults. */
export interface Seat {
  name: string;
  settings: Record<string, number>;
}

export type Source =
  | { kind: "generated"; distribution: Distribution; forecast: Forecast | null }
  | { kind: "listed"; episodes: Episode[] };

/** What each of the three kinds of scenario has to supply. */
export interface Population {
  names: Names;
  rounds: number;
  source: Source;
  /** What liars may report, unless the scenario says otherwise. */
  lies: LieBounds;
  /** Sentences on what was read and assumed, to be shown before the run. */
  notes: string[];
}

/** A scenario with every default filled in. It is plain data. */
export interface Scenario extends Population {
  name: string;
  episodes: number;
  seed: number;
  lambda: number;
  mechanisms: string[];
  /** Seats left over are truthful. */
  seats: Seat[];
}

export function episodeOf({ source, seed }: Scenario, index: number): Episode {
  if (source.kind === "listed") return source.episodes[index];
  return {
    index,
    instance: sampleInstance(source.distribution, (purpose, agent) => stream(seed, index, purpose, agent)),
    forecast: source.forecast,
    expectedValuations: meanValuations(source.distribution),
  };
}
