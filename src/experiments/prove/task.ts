import { from, lastValueFrom, Observable } from "rxjs";
import { z } from "zod";
import type { Finding } from "../../arena/exploit.js";
import { type Game, withGame } from "../../arena/game.js";
import type { Registry } from "../../arena/registry.js";
import type { LocatedFinding } from "../../arena/witness/shrink.js";
import type { Episode } from "../../market/types.js";
import { proveEveryInstance } from "../../proof/every-instance.js";
import { type Bounds, goalSchema, type ProofOptions } from "../../proof/goal.js";
import { proveInstance } from "../../proof/one-instance.js";
import { defineTask, type Entry, type PartialProgress } from "../../runner/task.js";
import { huntRangesSchema } from "../../search/joint-space.js";
import { whole } from "../../support/schemas.js";
import { type HuntEntry, huntTask } from "../audit/hunt.js";
import { gameUnit } from "../units.js";

const proveUnit = gameUnit.extend({
  task: z.literal("prove"),
  liars: z.array(whole).min(1),
  goal: goalSchema,
  /** With these, the proof is over every instance that has the episode's supply, weights and forecast. */
  ranges: huntRangesSchema.optional(),
});
export type ProveUnit = z.infer<typeof proveUnit>;

interface Placed {
  mechanism: string;
  episode: number;
  agent: number;
  coalition?: number[];
}

/** The best lie of one agent or coalition, and a ceiling on all of its lies. */
export interface ProofEntry extends Placed, Finding {
  type: "finding";
  kind: "full" | "coalition";
  /** On the gain. */
  ceiling: number;
  /** On the ratio, or null if none was reached. */
  ratioCeiling: number | null;
  /** Whether the ceiling came within the gap. */
  closed: boolean;
  nodes: number;
  /** Over every instance: the one in which the lie is told, and a lie that gains more at a lower ratio. */
  found?: Episode;
  largestGain?: LocatedFinding;
}

/** A proof in progress. It is not logged. */
export interface BoundsEntry extends Placed, Bounds {
  type: "bounds";
}

/** The hunt only has to find a lie near the worst, so it has this share of a search's trials. */
const HUNT_SHARE = 1 / 2;

/** Unsubscribing ends the solver. */
export const proveTask = defineTask(
  proveUnit,
  (unit, registry) =>
    new Observable<Entry[]>((subscriber) => {
      const { mechanism, episode, liars, rules, goal } = unit;
      const place: Placed = {
        mechanism,
        episode: episode.index,
        agent: liars[0],
        ...(liars.length > 1 && { coalition: liars }),
      };
      const stop = new AbortController();
      const onBounds = (bounds: Bounds): void => {
        const entry: BoundsEntry = { type: "bounds", ...place, ...bounds };
        const partial: PartialProgress = { type: "partial", share: Math.min(bounds.nodes / goal.nodes, 1) };
        subscriber.next([entry, partial]);
      };
      const options = { ...goal, signal: stop.signal, onBounds };
      withGame(registry.mechanism(mechanism), episode, rules, (game) =>
        prove(game, unit, registry, place, options),
      ).then(
        (entry) => {
          subscriber.next([entry]);
          subscriber.complete();
        },
        (error: unknown) => subscriber.error(error),
      );
      return () => stop.abort();
    }),
);

async function prove(
  game: Game,
  { liars, ranges }: ProveUnit,
  registry: Registry,
  place: Placed,
  options: ProofOptions,
): Promise<ProofEntry> {
  const entryOf = (
    { truthful, gain, lie, trials }: Finding,
    proof: Bounds & { isClosed: boolean },
  ): ProofEntry => ({
    type: "finding",
    kind: place.coalition ? "coalition" : "full",
    ...place,
    ...{ truthful, gain, lie, trials },
    ceiling: proof.ceiling.gain,
    ratioCeiling: proof.ceiling.ratio,
    closed: proof.isClosed,
    nodes: proof.nodes,
  });
  if (!ranges) {
    const proof = await proveInstance(game, liars, options);
    return entryOf(proof.finding, proof);
  }
  const rules = { ...game.rules, trials: Math.ceil(HUNT_SHARE * game.rules.trials) };
  const { mechanism, agent, coalition } = place;
  const hunt = {
    mechanism,
    episode: game.episode,
    agent,
    coalition,
    ranges,
    rules,
    derived: { silent: ranges.silent },
  };
  const [lead] = await lastValueFrom(from(huntTask.perform({ task: "hunt", ...hunt }, registry)));
  const { episode, truthful, gain, lie, trials } = lead as HuntEntry;
  const start = { episode, agent, coalition, truthful, gain, lie, trials };
  const proof = await proveEveryInstance({ game: { ...game, rules }, liars, ranges }, start, options);
  const { byRatio, byGain } = proof;
  return {
    ...entryOf(byRatio, proof),
    found: byRatio.episode,
    ...(byGain.gain > byRatio.gain && { largestGain: byGain }),
  };
}
