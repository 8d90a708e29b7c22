import { z } from "zod";
import { lieBoundsSchema } from "../../market/types.js";
import { extentSchema, goalSchema } from "../../proof/model/goal.js";
import { witnessSchema } from "../../properties/witness.js";
import { huntRangesSchema } from "../../search/joint-space.js";
import { measured, stat, whole } from "../../support/schemas.js";
import type { WitnessEntry } from "../audit/witness-task.js";
import { settingsSchema } from "../shared/settings.js";
import type { BoundsEntry, ProofEntry } from "./task.js";

/** For each mechanism, the lies in scope and the liars or coalitions that each need a proof in each episode. */
const coverageSchema = z
  .array(
    z.object({
      mechanism: z.string(),
      lies: lieBoundsSchema,
      groups: z.array(z.array(whole)).min(1),
      /** Over every instance: how many supplies each of them needs a proof for, if more than one. */
      supplies: whole.optional(),
    }),
  )
  .default([]);
export type Coverage = z.infer<typeof coverageSchema>[number];

export const proveSettingsSchema = settingsSchema.safeExtend({
  ...goalSchema.shape,
  coalition: whole,
  /** The true valuations and demands of a proof over every instance. */
  ranges: huntRangesSchema.nullable(),
  coverage: coverageSchema,
});
/** All that decides a proof's result. */
export interface ProveSettings extends z.infer<typeof proveSettingsSchema> {}

/** How many proofs a mechanism needs. */
export function proofsNeeded(
  { groups, supplies = 1 }: Coverage,
  { ranges, scenario }: ProveSettings,
): number {
  return groups.length * (ranges ? supplies : scenario.episodes);
}

export type ProveEntry = ProofEntry | BoundsEntry | WitnessEntry;

const proveResultSchema = z.object({
  mechanism: z.string(),
  /** A replayed lie makes it exploitable, however far off the ceiling is. */
  verdict: z.enum(["exploitable", "no-exploit-exists", "undecided"]),
  /** The largest gain and the largest ratio of any lie that was replayed. */
  worst: extentSchema,
  /** No lie in scope does better. */
  ceiling: extentSchema.extend({ gain: measured }),
  /** The best lies' gains and their ceilings, averaged over liars, or the largest coalitions, and then over episodes. Null over every instance. */
  exploitability: z.object({ lower: stat, upper: stat }).nullable(),
  /** One proof is for one liar or coalition. It is closed if its ceiling came within the gap. */
  proofs: whole,
  closed: whole,
  nodes: whole,
  /** The lies in scope. They are fewer than the scenario's where false valuations cannot be covered. */
  lies: lieBoundsSchema,
  /** Whether the ceilings hold in rational arithmetic. It is absent from a log of release 0.2.0. */
  exact: z.boolean().optional(),
  /** If they do: the ceiling on the gain, or over every instance on the ratio, such as "9/8". */
  fraction: z.string().optional(),
  /** Why some proof has no answer, if its numbers were too much for floating point or for the exact solver. */
  cause: z.string().optional(),
  witness: witnessSchema.nullable(),
});
/** One mechanism's verdict, with its best lie and the ceiling on every lie. */
export interface ProveResult extends z.infer<typeof proveResultSchema> {}

/** What `prove` gives, and `prove --json` prints. */
export interface ProveSummary {
  version: 1;
  scenario: ProveSettings["scenario"];
  scope: Pick<ProveSettings, "gap" | "nodes" | "coalition" | "ranges">;
  /** Present if a claim was made. It is neither proved nor refuted if it lies between the best lie and the ceiling. */
  claim?: { maxGain: number; proved: boolean; refuted: boolean };
  results: ProveResult[];
}

const { scenario, gap, nodes, coalition, ranges } = proveSettingsSchema.shape;
export const proveSummarySchema = z.looseObject({
  version: z.literal(1),
  scenario,
  scope: z.object({ gap, nodes, coalition, ranges }),
  claim: z.object({ maxGain: z.number(), proved: z.boolean(), refuted: z.boolean() }).optional(),
  results: z.array(proveResultSchema).min(1),
});
