import type { LocatedFinding } from "../arena/exploit.js";
import type { Game } from "../arena/game.js";
import { expectRepeated } from "../arena/rounding.js";
import { wholeEpisode } from "../arena/subgame.js";
import { liarsOf } from "../market/market.js";
import { pick } from "../market/selection.js";
import type { Names } from "../market/types.js";
import type { Ranges } from "../search/joint-space.js";
import { sumAt } from "../support/arrays.js";
import { type Counterexample, type LeastGain, shrinkLie } from "./counterexample.js";
import type { Property } from "./property.js";
import { playSides } from "./replay.js";
import { roundInstance } from "./rounder-instances.js";
import { describeDropped, narrow, selectNeeded } from "./smaller-markets.js";
import type { Witness } from "./witness.js";

/** The share of its gain that a counterexample keeps as it is simplified. */
const KEPT = 0.98;

interface WitnessOptions {
  names: Names;
  /** A claimed bound that the gain has to stay above. */
  above: number;
  /** If the instance was hunted: the ranges that its numbers may be rounded within. */
  ranges?: Ranges;
}

/** Makes a finding's lie simpler, its instance rounder if it was hunted, and its market smaller. */
export async function shrinkToWitness(
  property: Property,
  game: Game,
  lead: LocatedFinding,
  { names, above, ranges }: WitnessOptions,
): Promise<Witness> {
  const { deviation } = property;
  // A hunted instance's truthful utility changes as it is rounded, so it is the ratio that is kept.
  const least: LeastGain = (truthful) =>
    Math.max(KEPT * lead.gain * (truthful === lead.truthful ? 1 : truthful / lead.truthful), above);
  const simplify = async (found: Counterexample): Promise<Counterexample> =>
    deviation ? shrinkLie(property, deviation.simplify, found, least(found.truthful)) : found;
  let found = await simplify({ ...lead, game, agents: liarsOf(lead) });
  if (ranges) found = await simplify(await roundInstance(property, found, ranges, least));
  const { truthful, gain } = found;
  const whole = await playSides(found);
  const earned = sumAt(whole.lie.utilities, found.agents);
  if (deviation) expectRepeated(wholeEpisode(found.game, found.agents), truthful + gain, earned);
  if (gain === 0) throw game.mechanism.unrepeatable(0);

  const kept = await selectNeeded(property, found, { above, isHunted: ranges !== undefined });
  const dropped = describeDropped(game, kept);
  const shown = dropped ? await narrow(found, kept) : found;
  const { truth, lie } = dropped ? await playSides(shown) : whole;
  const { episode, rules } = shown.game;
  const keptNames = { ...names, agents: pick(names.agents, kept.agents) };
  return {
    version: 1,
    sentence: `${property.describe(episode.instance, keptNames, shown.agents, shown)} ${dropped}`.trim(),
    mechanism: game.mechanism.spec.name,
    agent: shown.agents[0],
    ...(lead.coalition && { coalition: shown.agents }),
    truthful,
    gain,
    costToOthers: whole.costToOthers,
    lie: shown.lie,
    received: { truth: truth.received, lie: lie.received },
    lies: rules.lies,
    lambda: rules.lambda,
    names: keptNames,
    episode,
  };
}
