/** The share of the best known gains that each search finds, against the trials it spends. */

import { ALLOWANCES } from "../dist/arena/effort.js";
import { fullExploit } from "../dist/arena/exploit.js";
import { type Game, gameOf } from "../dist/arena/game.js";
import { episodeOf } from "../dist/scenario/scenario.js";
import type { Method } from "../dist/search/methods.js";
import { sum } from "../dist/support/arrays.js";
import { setUp } from "../test/support/jobs.js";
import { CLUSTER_GAMES, GAMES, referenceLines, referencePath } from "../test/support/reference.js";
import { printTable } from "./measure.js";

interface Case {
  file: string;
  game: Game;
  agent: number;
  known: number;
}

const cases: Case[] = [];
for (const file of [...GAMES, ...CLUSTER_GAMES]) {
  const { registry, scenario, rules } = await setUp(referencePath(`${file}.json`), {}, "standard");
  for (const { mechanism, episode, bestKnown } of referenceLines(`${file}.expected.jsonl`)) {
    const game = await gameOf(registry.mechanism(mechanism), episodeOf(scenario, episode), rules);
    for (const [agent, { gain }] of bestKnown.entries()) cases.push({ file, game, agent, known: gain });
  }
}

interface Outcome {
  share: number;
  trials: number;
}

async function measure(
  chosen: Case[],
  search: (each: Case) => Promise<{ gain: number; trials: number }>,
): Promise<Outcome> {
  const findings = [];
  for (const each of chosen) findings.push(await search(each));
  return {
    share: sum(findings.map(({ gain }) => gain)) / sum(chosen.map(({ known }) => known)),
    trials: sum(findings.map(({ trials }) => trials)) / chosen.length,
  };
}

const by =
  (method: Method, trials: number) =>
  ({ game, agent }: Case) =>
    fullExploit({ ...game, rules: { ...game.rules, method, trials } }, [agent]);
const percent = ({ share }: Outcome): string => `${(100 * share).toFixed(1)}%`;
const { quick, standard } = ALLOWANCES;
const small = cases.filter(({ file }) => file.includes("2x2"));

const curve: (string | number)[][] = [];
for (const trials of [100, quick.trials, 1500, 6000, standard.trials]) {
  const adaptive = await measure(small, by("adaptive", trials));
  curve.push([
    trials,
    percent(await measure(small, by("grid", trials))),
    percent(await measure(small, by("random", trials))),
    percent(adaptive),
    adaptive.trials,
  ]);
}
printTable(["2x2: trials allowed", "grid", "random", "adaptive", "which spends"], ...curve);

const groups: (string | number)[][] = [];
for (const file of [...GAMES, ...CLUSTER_GAMES]) {
  const ofFile = cases.filter((each) => each.file === file);
  const nameOf = ({ game }: Case): string => game.mechanism.spec.name;
  for (const mechanism of new Set(ofFile.map(nameOf))) {
    const chosen = ofFile.filter((each) => nameOf(each) === mechanism);
    const shares = [];
    for (const search of [
      by("grid", standard.trials),
      by("adaptive", quick.trials),
      by("adaptive", standard.trials),
    ]) {
      shares.push(percent(await measure(chosen, search)));
    }
    groups.push([file, mechanism, ...shares]);
  }
}
printTable(["file", "mechanism", "grid", "quick", "standard"], ...groups);
