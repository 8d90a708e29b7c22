import { Observable } from "rxjs";
import { z } from "zod";
import { type Finding, fullExploit, type LocatedFinding } from "../../arena/exploit.js";
import { withGame } from "../../arena/game.js";
import type { Episode } from "../../market/types.js";
import type { Scope } from "../../proof/model/family.js";
import { type Bounds, goalSchema, type ProofOptions } from "../../proof/model/goal.js";
import { roundedUp } from "../../proof/model/rational.js";
import { type LeadSearch, proveScope } from "../../proof/prove.js";
import { defineTask, type Entry, type PartialProgress } from "../../runner/task.js";
import { huntRangesSchema } from "../../search/joint-space.js";
import { whole } from "../../support/schemas.js";
import { performHunt } from "../audit/hunt.js";
import { gameUnit } from "../shared/units.js";

const proveUnit = gameUnit.extend({
  task: z.literal("prove"),
  liars: z.array(whole).min(1),
  goal: goalSchema,
  /** With these, the proof is over every instance that has the episode's supply, weights and forecast. */
  ranges: huntRangesSchema.optional(),
  derived: z.object({ steps: whole }),
});
export type ProveUnit = z.infer<typeof proveUnit>;

interface ProofPlace {
  mechanism: string;
  episode: number;
  agent: number;
  coalition?: number[];
}

/** The best lie of one agent or coalition, and a ceiling on all of its lies. */
export interface ProofEntry extends ProofPlace, Finding {
  type: "finding";
  kind: "full" | "coalition";
  /** On the gain. */
  ceiling: number;
  /** On the ratio, or null if none was reached. */
  ratioCeiling: number | null;
  /** Whether the ceiling came within the gap. */
  closed: boolean;
  nodes: number;
  /** Whether the ceilings hold in rational arithmetic. It is absent from a log of release 0.2.0. */
  exact?: boolean;
  /** If they do: the ceiling on the gain, or over every instance on the ratio, such as "9/8". */
  fraction?: string;
  /** And each claim that the exact solver confirmed, as SMT-LIB 2 text. */
  claims?: string[];
  /** What kept the proof from an answer, if its numbers were too much for floating point or for the exact solver. */
  cause?: string;
  /** Over every instance: the one in which the lie is told, and a lie that gains more at a lower ratio. */
  found?: Episode;
  largestGain?: LocatedFinding;
}

/** A proof in progress. It is not logged. */
export interface BoundsEntry extends ProofPlace, Bounds {
  type: "bounds";
}

/** The hunt only has to find a lie near the worst, so it has this share of a search's trials. */
const HUNT_SHARE = 1 / 2;

/** Unsubscribing ends the solver. */
export const proveTask = defineTask(
  proveUnit,
  (unit, registry) =>
    new Observable<Entry[]>((subscriber) => {
      const { mechanism, episode, liars, goal, ranges, derived } = unit;
      const rules = { ...unit.rules, trials: Math.ceil((ranges ? HUNT_SHARE : 1) * unit.rules.trials) };
      const place: ProofPlace = {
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
      const options = { ...goal, ...derived, signal: stop.signal, onBounds };
      withGame(registry.mechanism(mechanism), episode, rules, (game) =>
        prove({ game, liars, ranges }, place, options),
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

async function prove(scope: Scope, place: ProofPlace, options: ProofOptions): Promise<ProofEntry> {
  const { mechanism, agent, coalition } = place;
  const search: LeadSearch = async ({ game, liars, ranges }) => {
    if (!ranges) return { episode: game.episode, agent, coalition, ...(await fullExploit(game, liars)) };
    const unit = { mechanism, agent, coalition, ranges, derived: { silent: ranges.silent } };
    const { episode, truthful, gain, lie, trials } = await performHunt(game, unit);
    return { episode, agent, coalition, truthful, gain, lie, trials };
  };
  const proof = await proveScope(scope, search, options);
  const { byRatio, byGain, cause, claims } = proof;
  const { truthful, lie, trials } = byRatio;
  const ceiling = roundedUp(proof.gain);
  const fraction = scope.ranges ? proof.ratio : proof.gain;
  return {
    type: "finding",
    kind: coalition ? "coalition" : "full",
    ...place,
    // The rounding of a replay can take a gain just past an exact ceiling.
    ...{ truthful, gain: Math.min(byRatio.gain, ceiling), lie, trials },
    ceiling,
    ratioCeiling: proof.ratio ? roundedUp(proof.ratio) : null,
    closed: proof.isClosed,
    nodes: proof.nodes,
    exact: options.exact ?? false,
    ...(options.exact && { fraction: fraction?.toFraction(), claims }),
    ...(cause && { cause }),
    ...(scope.ranges && { found: byRatio.episode }),
    ...(byGain.gain > byRatio.gain && { largestGain: { ...byGain, gain: Math.min(byGain.gain, ceiling) } }),
  };
}
