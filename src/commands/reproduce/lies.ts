import { z } from "zod";
import { type Finding, fullExploit, onlineExploits } from "../../arena/exploit.js";
import type { Game } from "../../arena/game.js";
import { withLie } from "../../market/market.js";
import { defineTask } from "../../runner/task.js";
import { whole } from "../../support/schemas.js";
import { performWitness, witnessUnit } from "../audit/witness-task.js";
import { sampleAgents } from "../shared/agents.js";
import { gameUnit, onGame } from "../shared/units.js";
import { type Correction, oneShotGain, posedProblems, testCorrection } from "./one-shot-probes.js";

const liesUnit = gameUnit.extend({
  task: z.literal("paper-lies"),
  study: z.string(),
  searched: whole,
  /** Whether to measure what Theorems 1 and 2 speak of too. */
  probes: z.boolean(),
});
export type LiesUnit = z.infer<typeof liesUnit>;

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

export const liesTask = defineTask(liesUnit, onGame(findLies));

async function findLies(game: Game, unit: LiesUnit): Promise<LiesEntry[]> {
  const { study, mechanism, episode, rules } = unit;
  const entries: LiesEntry[] = [];
  for (const agent of sampleAgents(game, unit.searched)) {
    const full = await fullExploit(game, [agent]);
    const grid = await fullExploit({ ...game, rules: { ...rules, method: "grid" } }, [agent]);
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
  const lying = await posedProblems(game, withLie(instance, [agent], lie));
  return {
    online: online.gain,
    oneShot: await oneShotGain(game, truthful, agent, online),
    correction: await testCorrection(game, truthful, lying, agent),
  };
}

const paperWitnessUnit = witnessUnit.extend({ task: z.literal("paper-witness"), study: z.string() });
export type PaperWitnessUnit = z.infer<typeof paperWitnessUnit>;

export const paperWitnessTask = defineTask(paperWitnessUnit, async ({ study, ...unit }, registry) =>
  (await performWitness(unit, registry)).map((entry) => ({ ...entry, study })),
);
