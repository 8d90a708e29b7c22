import type { Witness } from "../../properties/witness.js";
import { getOrCreate, mean } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { NON_NEGATIVE, SHARE, statOf } from "../../support/statistics.js";
import type { WitnessEntry } from "../audit/witness-task.js";
import type { LiesEntry } from "./lies.js";
import type { PaperResult } from "./summary.js";
import type { WelfareEntry } from "./welfare.js";

export type Measure = "nsw" | "efficiency" | "full" | "grid";

export type PaperEntry = WelfareEntry | LiesEntry | WitnessEntry;

/** A study's figures. They are kept by episode, so that two mechanisms can be compared on the same ones. */
export class Measurements {
  witness: Witness | null = null;
  private readonly values = new Map<string, (number | null)[]>();
  private readonly findings = new Map<string, LiesEntry[]>();

  accumulate(entries: PaperEntry[]): void {
    for (const entry of entries) {
      if (entry.type === "witness") this.witness = entry.witness;
      if (entry.type !== "welfare") continue;
      this.series("nsw", entry.mechanism).push(...entry.nsw);
      this.series("efficiency", entry.mechanism).push(...entry.efficiency);
    }
    const lies = entries.filter((entry) => entry.type === "lies");
    if (lies.length === 0) return;
    const { mechanism } = lies[0];
    this.lies(mechanism).push(...lies);
    this.series("full", mechanism).push(mean(lies.map(({ full }) => full.gain)));
    this.series("grid", mechanism).push(mean(lies.map(({ grid }) => grid)));
  }

  lies(mechanism: string): LiesEntry[] {
    return getOrCreate(this.findings, mechanism, () => []);
  }

  series(measure: Measure, mechanism: string): (number | null)[] {
    return getOrCreate(this.values, `${measure} ${mechanism}`, () => []);
  }

  /** One mechanism's figure less another's, in each episode that has both. */
  differences(measure: Measure, mechanism: string, rival: string): number[] {
    const theirs = this.series(measure, rival);
    return this.series(measure, mechanism)
      .map((ours, episode) => (ours ?? Number.NaN) - (theirs[episode] ?? Number.NaN))
      .filter((difference) => !Number.isNaN(difference));
  }

  result(mechanism: string, isSearched: boolean): PaperResult {
    const stat = (measure: Measure): Stat =>
      statOf(this.series(measure, mechanism), measure === "efficiency" ? SHARE : NON_NEGATIVE);
    return {
      mechanism,
      nsw: stat("nsw"),
      efficiency: stat("efficiency"),
      ...(isSearched && { exploitability: { full: stat("full"), grid: stat("grid") } }),
    };
  }
}
