import { truthOf } from "../../market/market.js";
import type { Episode, Names } from "../../market/types.js";
import { costToOthers } from "../../market/welfare.js";
import { expectRepeated } from "../confirm.js";
import type { Arena } from "../container.js";
import { type Finding, wholeEpisode } from "../exploit.js";
import { type Game, type Rules, withGame } from "../game.js";
import { describeLie } from "./describe.js";
import type { Ranges } from "./joint-space.js";
import { sideOf } from "./replay.js";
import { withRoundNumbers } from "./simplify-instance.js";
import { simplest } from "./simplify-lie.js";
import type { Witness } from "./witness.js";

/** A finding with the episode that it was found in. */
export interface Lead extends Finding {
  episode: Episode;
  agent: number;
}

export interface ShrinkUnit {
  task: "witness";
  mechanism: string;
  rules: Rules;
  names: Names;
  lead: Lead;
  /** The claimed bound that the lie breaks, and has to go on breaking. */
  above: number;
  /** Of a hunted instance, whose own numbers are rounded too, within these. */
  derived?: { ranges?: Ranges };
}

export interface WitnessEntry {
  type: "witness";
  mechanism: string;
  witness: Witness;
}

/** The share of its gain that a lie keeps as it is simplified. */
const KEPT = 0.98;

export function performShrink(unit: ShrinkUnit, arena: Arena): Promise<WitnessEntry[]> {
  const { mechanism, lead, rules } = unit;
  return withGame(arena.composition(mechanism), lead.episode, rules, async (game) => [
    { type: "witness", mechanism, witness: await witnessOf(game, unit) },
  ]);
}

async function witnessOf(
  found: Game,
  { mechanism, names, lead, above, derived: { ranges } = {} }: ShrinkUnit,
): Promise<Witness> {
  const { agent } = lead;
  // A hunted instance's truthful utility changes as it is rounded, so it is the ratio that is kept.
  const least = (truthful: number): number =>
    Math.max(KEPT * lead.gain * (truthful === lead.truthful ? 1 : truthful / lead.truthful), above);
  let [game, finding] = [found, await simplest(found, agent, lead, least(lead.truthful))];
  if (ranges) {
    [game, finding] = await withRoundNumbers(game, agent, finding, ranges, least);
    finding = await simplest(game, agent, finding, least(finding.truthful));
  }
  const { episode, rules } = game;
  const { truthful, gain, lie } = finding;
  const truth = await sideOf(game, agent, truthOf(episode.instance, agent));
  const lying = await sideOf(game, agent, lie);
  expectRepeated(wholeEpisode(game, agent), truthful + gain, lying.utilities[agent]);
  if (gain === 0) throw game.mechanism.unrepeatable(0);
  return {
    version: 1,
    sentence: describeLie(episode.instance, names, agent, finding),
    mechanism,
    agent,
    truthful,
    gain,
    costToOthers: costToOthers(agent, truth.utilities, lying.utilities),
    lie,
    received: { truth: truth.received, lie: lying.received },
    lies: rules.lies,
    lambda: rules.lambda,
    names,
    episode,
  };
}
