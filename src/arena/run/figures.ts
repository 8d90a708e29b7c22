import { mean } from "../../market/arrays.js";
import { NON_NEGATIVE, SHARE, type Stat, Tally } from "../../market/statistics.js";
import { usage, welfare } from "../../market/welfare.js";
import type { EpisodeEntry, FindingEntry } from "./entries.js";

export interface Exploitability {
  full: Stat;
  online: Stat;
}

export interface RunResult {
  mechanism: string;
  nsw: Stat;
  geometricMean: Stat;
  efficiency: Stat;
  waste: Stat;
  hindsightNsw: Stat;
  /** Hindsight NSW less the mechanism's. */
  regret: Stat;
  /** Absent when no search was made. */
  exploitability?: Exploitability;
}

/** One mechanism's figures, gathered episode by episode in constant memory. */
export class Figures {
  readonly full = new Tally(NON_NEGATIVE);
  readonly online = new Tally(NON_NEGATIVE);
  private readonly nsw = new Tally(NON_NEGATIVE);
  private readonly geometricMean = new Tally(NON_NEGATIVE);
  private readonly efficiency = new Tally(SHARE);
  private readonly waste = new Tally(SHARE);
  private readonly hindsightNsw = new Tally(NON_NEGATIVE);
  private readonly regret = new Tally(NON_NEGATIVE);

  constructor(
    private readonly mechanism: string,
    private readonly searches: boolean,
  ) {}

  add(episode: EpisodeEntry, findings: FindingEntry[]): void {
    const { nsw, geometricMean } = welfare(episode, episode.utilities);
    const best = welfare(episode, episode.hindsight).nsw;
    const { efficiency, waste } = usage(episode, episode.allocations);
    this.efficiency.add(efficiency);
    this.waste.add(waste);
    // An episode in which nobody needs anything has no welfare to average.
    if (!Number.isNaN(geometricMean)) {
      this.nsw.add(nsw);
      this.geometricMean.add(geometricMean);
      this.hindsightNsw.add(best);
      this.regret.add(best - nsw);
    }
    if (findings.length === 0) return;
    for (const kind of ["full", "online"] as const) {
      this[kind].add(mean(findings.filter((finding) => finding.kind === kind).map(({ gain }) => gain)));
    }
  }

  result(): RunResult {
    return {
      mechanism: this.mechanism,
      nsw: this.nsw.stat(),
      geometricMean: this.geometricMean.stat(),
      efficiency: this.efficiency.stat(),
      waste: this.waste.stat(),
      hindsightNsw: this.hindsightNsw.stat(),
      regret: this.regret.stat(),
      ...(this.searches && { exploitability: { full: this.full.stat(), online: this.online.stat() } }),
    };
  }
}
