import { z } from "zod";
import { ratioOf } from "../../arena/exploit.js";
import type { LocatedFinding } from "../../arena/witness/shrink.js";
import { type Witness, witnessSchema } from "../../arena/witness/witness.js";
import type { Episode, Names } from "../../market/types.js";
import { mapValues, mean, type Range } from "../../support/arrays.js";
import { measured, real, stat, whole } from "../../support/schemas.js";
import { finite, NON_NEGATIVE, SHARE, SIGNED, Tally } from "../../support/statistics.js";
import type { EpisodeEntry, FindingEntry } from "../entries.js";
import {
  agentResultSchema,
  gainsSchema,
  type RunResult,
  RunTally,
  ratioTally,
  runResultSchema,
} from "../run/results.js";

/** Of an audit's full findings. Each is averaged over the agents searched, and then over episodes. */
const FINDING_MEASURES = {
  /** The share of agents with a lie that pays. */
  paysOff: { of: ({ gain }) => Number(gain > 0), range: SHARE },
  /** The best gain from false valuations alone. */
  valuationsAlone: { of: ({ valuationsAlone = 0 }) => valuationsAlone, range: NON_NEGATIVE },
  /** The best gain from false demands alone. */
  demandsAlone: { of: ({ demandsAlone = 0 }) => demandsAlone, range: NON_NEGATIVE },
  /** The utility that the other agents lose to the best lie. */
  costToOthers: { of: ({ costToOthers = 0 }) => costToOthers, range: SIGNED },
} satisfies Record<string, { of(finding: FindingEntry): number; range: Range }>;

export const auditResultSchema = runResultSchema.extend({
  ...gainsSchema.shape,
  /** A search can find a lie, and can never show that there is none. */
  verdict: z.enum(["exploitable", "no-exploit-found"]),
  /** The largest full gain and the largest ratio, hunts included. An infinite ratio is null. */
  worst: z.object({ gain: real, ratio: measured }),
  trials: whole,
  ...mapValues(FINDING_MEASURES, () => stat),
  agents: z.array(agentResultSchema.extend(gainsSchema.shape)).min(1),
  witness: witnessSchema.nullable(),
});
export interface AuditResult extends z.infer<typeof auditResultSchema> {}

/** One mechanism's audit, gathered episode by episode. */
export class AuditTally {
  largestGain?: LocatedFinding;
  largestRatio?: LocatedFinding;
  private witness: Witness | null = null;
  private readonly run: RunTally;
  private readonly ratio = ratioTally();
  private readonly measures = mapValues(FINDING_MEASURES, ({ of, range }) => ({
    of,
    tally: new Tally(range),
  }));

  private trials = 0;

  constructor(mechanism: string, names: Names) {
    this.run = new RunTally(mechanism, names, true);
  }

  add(played: EpisodeEntry, findings: FindingEntry[], episode: Episode): void {
    this.run.add(played, findings);
    this.ratio.add(findings);
    const full = findings.filter(({ kind }) => kind === "full");
    for (const measure of Object.values(this.measures)) measure.tally.add(mean(full.map(measure.of)));
    for (const finding of findings) {
      const { agent, kind, truthful, gain, lie, trials } = finding;
      if (kind === "full") this.consider({ episode, agent, truthful, gain, lie, trials });
      else this.trials += trials;
    }
  }

  /** A hunted instance is no sample of the scenario, so it comes only here, and counts toward no mean. */
  consider(lead: LocatedFinding): void {
    this.trials += lead.trials;
    if (lead.gain > (this.largestGain?.gain ?? 0)) this.largestGain = lead;
    if (ratioOf(lead) > (this.largestRatio ? ratioOf(this.largestRatio) : 1)) this.largestRatio = lead;
  }

  /** Rounding a lie's numbers can happen to improve it. */
  addWitness(witness: Witness): void {
    this.witness = witness;
    this.consider({ ...witness, trials: 0 });
  }

  result(): AuditResult {
    const { largestGain, largestRatio, measures } = this;
    return {
      ...(this.run.result() as RunResult & Pick<AuditResult, "exploitability" | "agents">),

      ratio: this.ratio.result(),
      verdict: largestGain ? "exploitable" : "no-exploit-found",
      worst: { gain: largestGain?.gain ?? 0, ratio: largestRatio ? finite(ratioOf(largestRatio)) : 1 },
      trials: this.trials,
      ...mapValues(measures, ({ tally }) => tally.stat()),
      witness: this.witness,
    };
  }
}
