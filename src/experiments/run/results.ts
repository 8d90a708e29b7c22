import { z } from "zod";
import { mapValues, mean } from "../../support/arrays.js";
import { stat } from "../../support/schemas.js";
import { NON_NEGATIVE, Tally } from "../../support/statistics.js";
import type { EpisodeEntry, FindingEntry } from "../entries.js";
import { byMeasure, observationOf } from "../measures.js";

export const exploitabilitySchema = z.object({
  /** From lying in any rounds, knowing the whole episode. */
  full: stat,
  /** From lying in one round, counted in that round alone. */
  online: stat,
});
export interface Exploitability extends z.infer<typeof exploitabilitySchema> {}

export const runResultSchema = z.object({
  mechanism: z.string(),
  ...byMeasure(() => stat),
  /** The mean gain of an agent's best lie. Absent when no search was made. */
  exploitability: exploitabilitySchema.optional(),
});
export interface RunResult extends z.infer<typeof runResultSchema> {}

/** One mechanism's figures, gathered episode by episode in constant memory. */
export class RunTally {
  readonly full = new Tally(NON_NEGATIVE);
  readonly online = new Tally(NON_NEGATIVE);
  private readonly measures = byMeasure(({ range, of }) => ({ of, tally: new Tally(range) }));

  constructor(
    private readonly mechanism: string,
    private readonly searches: boolean,
  ) {}

  add(episode: EpisodeEntry, findings: FindingEntry[]): void {
    const observation = observationOf(episode);
    for (const { of, tally } of Object.values(this.measures)) {
      const value = of(observation);
      if (value !== undefined) tally.add(value);
    }
    if (findings.length === 0) return;
    for (const kind of ["full", "online"] as const)
      this[kind].add(mean(findings.filter((finding) => finding.kind === kind).map(({ gain }) => gain)));
  }

  result(): RunResult {
    return {
      mechanism: this.mechanism,
      ...mapValues(this.measures, ({ tally }) => tally.stat()),
      ...(this.searches && { exploitability: { full: this.full.stat(), online: this.online.stat() } }),
    };
  }
}
