import { withLie } from "../../market/market.js";
import type { Episode } from "../../market/types.js";
import { performShrink, type ShrinkUnit, type WitnessEntry } from "../audit/shrink.js";
import type { Arena } from "../container.js";
import { type Finding, fullExploit, onlineExploits } from "../exploit.js";
import { type Game, type Rules, withGame } from "../game.js";
import { sampleAgents } from "../run/task.js";
import { type Correction, oneShotGain, posedProblems, testCorrection } from "./posed.js";

export interface LiesUnit {
  task: "paper-lies";
  study: string;
  mechanism: string;
  episode: Episode;
  rules: Rules;
  searched: number;
  /** Whether to measure what Theorems 1 and 2 speak of too. */
  probes: boolean;
}

/** One agent's best gains in one episode. */
export interface LiesEntry {
  type: "lies";
  study: string;
  mechanism: string;
  episode: number;
  agent: number;
  full: Finding;
  grid: number;
  probe?: Probe;
}

export interface Probe {
  online: number;
  oneShot: number;
  correction: Correction;
}

export function performLies(unit: LiesUnit, arena: Arena): Promise<LiesEntry[]> {
  return withGame(arena.composition(unit.mechanism), unit.episode, unit.rules, (game) =>
    findLies(game, unit),
  );
}

async function findLies(game: Game, unit: LiesUnit): Promise<LiesEntry[]> {
  const { study, mechanism, episode, rules } = unit;
  const entries: LiesEntry[] = [];
  for (const agent of sampleAgents(game, unit.searched)) {
    const full = await fullExploit(game, agent);
    const grid = await fullExploit({ ...game, rules: { ...rules, method: "grid" } }, agent);
    const entry: LiesEntry = {
      type: "lies",
      study,
      mechanism,
      episode: episode.index,
      agent,
      full,
      grid: grid.gain,
    };
    entries.push(unit.probes ? { ...entry, probe: await probe(game, agent, full) } : entry);
  }
  return entries;
}

async function probe(game: Game, agent: number, { lie }: Finding): Promise<Probe> {
  const { instance } = game.episode;
  const [online] = await onlineExploits(game, [agent]);
  const truthful = await posedProblems(game, instance);
  const lying = await posedProblems(game, withLie(instance, agent, lie));
  return {
    online: online.gain,
    oneShot: await oneShotGain(game, truthful, agent, online),
    correction: await testCorrection(game, truthful, lying, agent),
  };
}

export interface WitnessUnit extends Omit<ShrinkUnit, "task"> {
  task: "paper-witness";
  study: string;
}

export async function performWitness(
  { study, ...unit }: WitnessUnit,
  arena: Arena,
): Promise<(WitnessEntry & { study: string })[]> {
  return (await performShrink({ ...unit, task: "witness" }, arena)).map((entry) => ({ ...entry, study }));
}
