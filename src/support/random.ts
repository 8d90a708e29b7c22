import seedrandom from "seedrandom";

/** Uniform on [0, 1). */
export type Random = () => number;

/**
 * The stream at an address such as (seed, episode, purpose, agent). Streams are addressed, never shared, so
 * neither scheduling nor another consumer can change what one yields.
 */
export function stream(...address: (string | number)[]): Random {
  return seedrandom.alea(address.join("/"));
}

export function between(random: Random, low: number, high: number): number {
  return low + (high - low) * random();
}

export function below(random: Random, count: number): number {
  return Math.floor(random() * count);
}

/** Standard normal, by the Box-Muller transform. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

export function shuffle<T>(random: Random, items: readonly T[]): T[] {
  const result = [...items];
  for (let last = result.length - 1; last > 0; last--) {
    const other = below(random, last + 1);
    [result[last], result[other]] = [result[other], result[last]];
  }
  return result;
}
