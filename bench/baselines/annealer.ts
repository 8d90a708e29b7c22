/**
 * A baseline for long games, as a whole command: `SCENARIO.json`. It is a plain annealer, written for dynamic max-min
 * with one resource, a capacity of 1 and equal weights, and it prints the total gain. A trial resumes from its first
 * changed round.
 */
import { readFileSync } from "node:fs";
import { below, stream } from "../../dist/support/random.js";

const TRIALS = 600_000;
const [FIRST_TEMPERATURE, COOLING] = [0.008, 1e-4];

/** Plays a round from `past[at…]`, and writes the next past into `next`. Gives what `liar` gets. */
function play(asks: Float64Array, liar: number, past: Float64Array, next: Float64Array, at: number): number {
  const { length } = asks;
  let [asked, level] = [0, Infinity];
  for (let i = 0; i < length; i++) asked += asks[i];
  if (asked > 1) {
    let [low, high, under, over] = [-Infinity, Infinity, 0, 0];
    for (let corner = 0; corner < 2 * length; corner++) {
      const height = past[at + (corner >> 1)] + (corner & 1) * asks[corner >> 1];
      if (asks[corner >> 1] === 0 || height <= low || height >= high) continue;
      let volume = 0;
      for (let i = 0; i < length; i++) volume += Math.min(Math.max(height - past[at + i], 0), asks[i]);
      if (volume < 1) {
        low = height;
        under = volume;
      } else {
        high = height;
        over = volume;
      }
    }
    level = high === Infinity ? low : low + ((high - low) * (1 - under)) / (over - under);
  }
  for (let i = 0; i < length; i++)
    next[at + length + i] = past[at + i] + Math.min(Math.max(level - past[at + i], 0), asks[i]);
  return next[at + length + liar] - past[at + liar];
}

function bestGain(demands: number[][], liar: number): number {
  const random = stream("annealer", liar);
  const [rounds, agents] = [demands.length, demands[0].length];
  const need = demands.map((round) => round[liar]);
  const asks = demands.map((round) => Float64Array.from(round));
  const [past, triedPast] = [0, 1].map(() => new Float64Array((rounds + 1) * agents));
  const [gets, triedGets] = [0, 1].map(() => new Float64Array(rounds));
  const lie = Float64Array.from(need);
  for (let t = 0; t < rounds; t++) gets[t] = play(asks[t], liar, past, past, t * agents);
  const move = (start: number): void => {
    const [choice, step] = [random(), (random() < 0.5 ? -1 : 1) * 10 ** (-3 * random())];
    const end = Math.min(start + (random() < 0.7 ? 1 : 1 + below(random, 12)), rounds);
    for (let t = start; t < end; t++)
      asks[t][liar] = choice < 0.2 ? need[t] : choice < 0.4 ? 0 : Math.min(Math.max(gets[t] + step, 0), 1);
  };
  let [gain, best] = [0, 0];
  for (let trial = 0; trial < TRIALS; trial++) {
    let first = below(random, rounds);
    move(first);
    if (random() < 0.4) {
      const second = Math.min(Math.max(first + below(random, 31) - 15, 0), rounds - 1);
      move(second);
      first = Math.min(first, second);
    }
    while (first < rounds && asks[first][liar] === lie[first]) first++;
    let change = 0;
    for (let t = first; t < rounds; t++) {
      triedGets[t] = play(asks[t], liar, t === first ? past : triedPast, triedPast, t * agents);
      change += Math.min(triedGets[t], need[t]) - Math.min(gets[t], need[t]);
    }
    if (change >= FIRST_TEMPERATURE * COOLING ** (trial / TRIALS) * Math.log(random())) {
      past.set(triedPast.subarray((first + 1) * agents), (first + 1) * agents);
      gets.set(triedGets.subarray(first), first);
      for (let t = first; t < rounds; t++) lie[t] = asks[t][liar];
      gain += change;
      best = Math.max(best, gain);
    } else for (let t = first; t < Math.min(first + 43, rounds); t++) asks[t][liar] = lie[t];
  }
  return best;
}

const { instances }: { instances: { demands: number[][][] }[] } = JSON.parse(
  readFileSync(process.argv[2], "utf8"),
);
let total = 0;
for (const { demands } of instances) {
  const rows = demands.map((round) => round.flat());
  for (const liar of rows[0].keys()) total += bestGain(rows, liar);
}
console.log(total);
