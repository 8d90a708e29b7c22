import { z } from "zod";
import { ratioOf } from "../../arena/exploit.js";
import type { Episode } from "../../market/types.js";
import { utilityCeiling } from "../../market/utility.js";
import type { LocatedFinding } from "../../properties/shrink.js";
import { type Witness, witnessSchema } from "../../properties/witness.js";
import { mapValues, mean, type Range } from "../../support/arrays.js";
import { measured, real, stat, whole } from "../../support/schemas.js";
import { finite, NON_NEGATIVE, SHARE, SIGNED, Tally } from "../../support/statistics.js";
import { beyondRounding } from "../../support/tolerances.js";
import {
  agentResultSchema,
  gainsSchema,
  type RunResult,
  RunTally,
  ratioTally,
  runResultSchema,
} from "../run/results.js";
import { sampledFindings } from "../shared/agents.js";
import type { EpisodeEntry, FindingEntry } from "../shared/entries.js";
import type { AuditSettings } from "./job.js";
import { Leaders } from "./leaders.js";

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

/** An infinite ratio is null. */
const extremesSchema = z.object({ gain: real, ratio: measured });

export const auditResultSchema = runResultSchema.extend({
  ...gainsSchema.shape,
  /** A search can find a lie, and can never show that there is none. */
  verdict: z.enum(["exploitable", "no-exploit-found"]),
  /** The largest full gain and the largest ratio, hunts included. A coalition's are of its members' sum. */
  worst: extremesSchema,
  /** No one agent can do better in these episodes, since it would then have all that it needs or that there is. */
  ceiling: extremesSchema.optional(),
  /** The agents that were left short in some episode, and not searched in it. */
  leftOut: z.array(z.string()).default([]),
  coalitions: z
    .object({
      size: whole,
      searched: whole,
      /** False if some that might gain were left out. */
      isAll: z.boolean(),
      /** The largest summed gain found, and the largest by which no member loses. */
      gain: real,
      gainWithoutLoser: real,
    })
    .optional(),
  trials: whole,
  ...mapValues(FINDING_MEASURES, () => stat),
  agents: z.array(agentResultSchema.extend(gainsSchema.shape)).min(1),
  witness: witnessSchema.nullable(),
});
/** One mechanism's audit: its verdict, its worst lie and the witness, beside the figures of a run. */
export interface AuditResult extends z.infer<typeof auditResultSchema> {}

/** One mechanism's audit, gathered episode by episode. */
export class AuditTally {
  readonly leaders = new Leaders();
  private witness: Witness | null = null;
  private readonly run: RunTally;
  private readonly ratio = ratioTally();
  private readonly measures = mapValues(FINDING_MEASURES, ({ of, range }) => ({
    of,
    tally: new Tally(range),
  }));
  private readonly ceiling = { gain: 0, ratio: 1 };
  private readonly leftOut = new Set<number>();
  private readonly coalitions = { searched: 0, isAll: true, gainWithoutLoser: 0, gain: 0 };
  private trials = 0;

  constructor(
    mechanism: string,
    private readonly settings: Pick<AuditSettings, "names" | "coalition">,
  ) {
    this.run = new RunTally(mechanism, settings.names, true);
  }

  add(played: EpisodeEntry, findings: FindingEntry[], episode: Episode): void {
    this.run.add(played, findings);
    const sampled = sampledFindings(played, findings);
    this.ratio.add(sampled);
    const full = sampled.filter(({ kind }) => kind === "full");
    for (const { of, tally } of Object.values(this.measures)) tally.add(mean(full.map(of)));
    for (const agent of played.leftOut ?? []) this.leftOut.add(agent);
    if (played.skipsCoalitions) this.coalitions.isAll = false;
    for (const [agent, truthful] of played.utilities.entries()) {
      const gain = Math.max(
        beyondRounding(
          utilityCeiling(played, agent, 0, played.demands.length, played.budget) - truthful,
          truthful,
        ),
        0,
      );
      this.ceiling.gain = Math.max(this.ceiling.gain, gain);
      this.ceiling.ratio = Math.max(this.ceiling.ratio, ratioOf({ truthful, gain }));
    }
    for (const finding of findings) {
      if (finding.kind === "coalition") this.coalitions.searched++;
      if (finding.kind === "online") this.trials += finding.trials;
      else this.consider({ ...finding, episode });
    }
  }

  /** A hunted instance is no sample of the scenario, so it comes only here, and counts toward no mean. */
  consider(finding: LocatedFinding & Pick<FindingEntry, "withoutLoser">): void {
    const { trials, coalition, withoutLoser } = finding;
    this.trials += trials;
    this.coalitions.gainWithoutLoser = Math.max(this.coalitions.gainWithoutLoser, withoutLoser?.gain ?? 0);
    if (coalition) this.coalitions.gain = Math.max(this.coalitions.gain, finding.gain);
    this.leaders.consider(finding);
  }

  /** Rounding a lie's numbers can happen to improve it. */
  addWitness(witness: Witness): void {
    this.witness = witness;
    this.consider({ ...witness, trials: 0 });
  }

  result(): AuditResult {
    const {
      leaders,
      ceiling,
      settings: { names, coalition: size },
    } = this;
    return {
      ...(this.run.result() as RunResult & Pick<AuditResult, "exploitability" | "agents">),
      ratio: this.ratio.result(),
      verdict: leaders.gain > 0 ? "exploitable" : "no-exploit-found",
      worst: { gain: leaders.gain, ratio: finite(leaders.ratio) },
      ceiling: { gain: ceiling.gain, ratio: finite(ceiling.ratio) },
      leftOut: names.agents.filter((_, agent) => this.leftOut.has(agent)),
      ...(size && { coalitions: { size, ...this.coalitions } }),
      trials: this.trials,
      ...mapValues(this.measures, ({ tally }) => tally.stat()),
      witness: this.witness,
    };
  }
}
