import { z } from "zod";
import { EFFORTS } from "../../arena/effort.js";
import { amount, matrix, vector } from "../../market/types.js";
import { witnessSchema } from "../../properties/witness.js";
import { measured, stat, whole } from "../../support/schemas.js";
import { mechanismsSchema } from "../shared/settings.js";
import { varySchema } from "../sweep/summary.js";

export const paperSettingsSchema = z.object({
  seed: z.int(),
  /** How many episodes each table's NSW is a mean of. The other counts of episodes are shares of this. */
  episodes: whole,
  effort: z.enum(EFFORTS),
  /** Lies tried in the search for one agent's best in one episode. */
  trials: whole,
  mechanisms: mechanismsSchema,
  notes: z.array(z.string()),
});
export type PaperSettings = z.infer<typeof paperSettingsSchema>;

const resultSchema = z.object({
  mechanism: z.string(),
  nsw: stat,
  efficiency: stat,
  /** Full exploitability by our search and by the local grid. Both are lower bounds. Absent with no search. */
  exploitability: z.object({ full: stat, grid: stat }).optional(),
});
export type PaperResult = z.infer<typeof resultSchema>;

const cell = z.object({ mean: z.number(), std: z.number() });
const printedSchema = z.object({ nsw: cell, efficiency: cell, exploitability: cell });
/** The paper's own figures. We take what follows its ± for a standard deviation. Efficiency is from 0 to 1. */
export type Printed = z.infer<typeof printedSchema>;

const settingSchema = z.object({
  number: z.int().min(1),
  /** Such as "2x2": agents by resources. */
  shape: z.string(),
  /** The bundled scenario with this setting. */
  scenario: z.string(),
});

const tableSchema = settingSchema.extend({
  /** As stated, a demand is present with probability 0.5; dense, always. */
  generator: z.enum(["stated", "dense"]),
  hindsightNsw: stat,
  /** A mechanism that is not in the paper has nothing printed. */
  results: z.array(resultSchema.extend({ printed: printedSchema.nullable() })).min(1),
});
export type PaperTable = z.infer<typeof tableSchema>;

const figureSchema = settingSchema.extend({
  vary: varySchema,
  results: z.array(resultSchema.extend({ value: z.number() })).min(1),
});
export type PaperFigure = z.infer<typeof figureSchema>;

/** `held` is said of what was measured, and is no proof. */
export const verdictSchema = z.enum(["held", "refuted", "undecided"]);
export type Verdict = z.infer<typeof verdictSchema>;

const checkSchema = z.object({
  /** Such as "2x2 dense". */
  setting: z.string(),
  mechanism: z.string(),
  verdict: verdictSchema,
  /** What `measured` is compared with `bound` for, in words, such as "largest gain". */
  quantity: z.string(),
  measured,
  /** Half the width of Student's 95% interval, if `measured` is a mean. Verdicts rest on it. */
  margin: measured,
  /** The interval of a mean that is skewed. A paired difference has `measured` less and plus `margin`. */
  ci95: stat.shape.ci95.optional(),
  bound: measured,
  /** Such as why a bound that is exceeded refutes nothing. */
  remark: z.string(),
});
export type Check = z.infer<typeof checkSchema>;

const divergenceSchema = z.object({
  version: z.literal(1),
  oneShot: z.string(),
  agent: whole,
  valuations: matrix,
  demands: matrix,
  /** The budget before either past is taken from it. */
  budget: vector,
  pasts: z.tuple([matrix, matrix]),
  allocations: z.tuple([matrix, matrix]),
  /** The right and the left side of (9). */
  gapBefore: amount,
  gapAfter: amount,
});
/** Two pasts after which the one-shot mechanism leaves an agent's utilities further apart than they were. */
export type Divergence = z.infer<typeof divergenceSchema>;

const sentence = z.string();
const evidenceSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("lie"), sentence, witness: witnessSchema }),
  z.object({ kind: z.literal("command"), sentence, command: z.string() }),
  z.object({ kind: z.literal("correction"), sentence, witness: divergenceSchema }),
]);
export type Evidence = z.infer<typeof evidenceSchema>;

const claimSchema = z.object({
  id: z.string(),
  /** Where the paper makes it, such as "Theorem 1", or "Ours". */
  source: z.string(),
  statement: z.string(),
  /** Refuted if any check is, held if all are, and otherwise undecided. */
  verdict: verdictSchema,
  /** How it was measured, and what that can and cannot show. */
  method: z.string(),
  checks: z.array(checkSchema),
  /** What shows it to be false, if it is refuted. */
  evidence: evidenceSchema.nullable(),
});
export type Claim = z.infer<typeof claimSchema>;

export const paperSummarySchema = z.object({
  version: z.literal(1),
  /** Tables 1 and 2, each under the stated and the dense generator. */
  tables: z.array(tableSchema),
  /** Figures 2 to 5, under the dense generator. */
  figures: z.array(figureSchema),
  claims: z.array(claimSchema),
});
export type PaperSummary = z.infer<typeof paperSummarySchema>;
