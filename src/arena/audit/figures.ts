import { mean } from "../../market/arrays.js";
import { finite, NON_NEGATIVE, RATIO, SHARE, SIGNED, type Stat, Tally } from "../../market/statistics.js";
import type { Episode } from "../../market/types.js";
import { ratioOf } from "../exploit.js";
import type { EpisodeEntry, FindingEntry } from "../run/entries.js";
import { type Exploitability, Figures, type RunResult } from "../run/figures.js";
import type { Lead } from "./shrink.js";
import type { Witness } from "./witness.js";

interface AgentResult {
  agent: number;
  exploitability: Exploitability;
  /** Lying over truthful utility. */
  ratio: Exploitability;
}

/** Each `Stat` is over episodes, of the mean over the agents searched. */
export interface AuditResult extends RunResult, Record<keyof typeof MEASURES, Stat> {
  exploitability: Exploitability;
  ratio: Exploitability;
  /** A search can find a lie, and can never show that there is none. */
  verdict: "exploitable" | "no-exploit-found";
  /** The largest full gain and the largest ratio, hunts included. An infinite ratio is null. */
  worst: { gain: number; ratio: number | null };
  trials: number;
  agents: AgentResult[];
  witness: Witness | null;
}

const MEASURES = {
  /** The share of agents with a lie that pays. */
  paysOff: ({ gain }: FindingEntry): number => Number(gain > 0),
  valuationsAlone: ({ valuationsAlone = 0 }: FindingEntry): number => valuationsAlone,
  demandsAlone: ({ demandsAlone = 0 }: FindingEntry): number => demandsAlone,
  costToOthers: ({ costToOthers = 0 }: FindingEntry): number => costToOthers,
};

type Kind = FindingEntry["kind"];
type Tallies = Record<Kind, Tally>;

const tallies = (range = NON_NEGATIVE): Tallies => ({ full: new Tally(range), online: new Tally(range) });

/** One mechanism's audit, gathered episode by episode. */
export class AuditFigures {
  largestGain?: Lead;
  largestRatio?: Lead;
  private witness: Witness | null = null;
  private readonly figures: Figures;
  private readonly ratio = tallies(RATIO);
  private readonly measures = {
    paysOff: new Tally(SHARE),
    valuationsAlone: new Tally(NON_NEGATIVE),
    demandsAlone: new Tally(NON_NEGATIVE),
    costToOthers: new Tally(SIGNED),
  };
  private readonly agents: { gain: Tallies; ratio: Tallies }[] = [];
  private trials = 0;

  constructor(mechanism: string) {
    this.figures = new Figures(mechanism, true);
  }

  add(played: EpisodeEntry, findings: FindingEntry[], episode: Episode): void {
    this.figures.add(played, findings);
    const of = (wanted: Kind): FindingEntry[] => findings.filter(({ kind }) => kind === wanted);
    for (const kind of ["full", "online"] as const) this.ratio[kind].add(mean(of(kind).map(ratioOf)));
    for (const name of Object.keys(MEASURES) as (keyof typeof MEASURES)[]) {
      this.measures[name].add(mean(of("full").map(MEASURES[name])));
    }
    for (const finding of findings) {
      const { agent, kind, truthful, gain, lie, trials } = finding;
      this.agents[agent] ??= { gain: tallies(), ratio: tallies(RATIO) };
      this.agents[agent].gain[kind].add(gain);
      this.agents[agent].ratio[kind].add(ratioOf(finding));
      if (kind === "full") this.consider({ episode, agent, truthful, gain, lie, trials });
      else this.trials += trials;
    }
  }

  /** A hunted instance is no sample of the scenario, so it comes only here, and counts toward no mean. */
  consider(lead: Lead): void {
    this.trials += lead.trials;
    if (lead.gain > (this.largestGain?.gain ?? 0)) this.largestGain = lead;
    if (ratioOf(lead) > (this.largestRatio ? ratioOf(this.largestRatio) : 1)) this.largestRatio = lead;
  }

  /** Rounding a lie's numbers can happen to improve it. */
  attest(witness: Witness): void {
    this.witness = witness;
    this.consider({ ...witness, trials: 0 });
  }

  result(): AuditResult {
    const stat = (tally: Tally): Stat => tally.stat();
    const both = ({ full, online }: Tallies): Exploitability => ({ full: stat(full), online: stat(online) });
    const { largestGain, largestRatio, measures } = this;
    return {
      ...this.figures.result(),
      exploitability: both(this.figures),
      ratio: both(this.ratio),
      verdict: largestGain ? "exploitable" : "no-exploit-found",
      worst: { gain: largestGain?.gain ?? 0, ratio: largestRatio ? finite(ratioOf(largestRatio)) : 1 },
      trials: this.trials,
      paysOff: stat(measures.paysOff),
      valuationsAlone: stat(measures.valuationsAlone),
      demandsAlone: stat(measures.demandsAlone),
      costToOthers: stat(measures.costToOthers),
      agents: this.agents.flatMap(({ gain, ratio }, agent) => [
        { agent, exploitability: both(gain), ratio: both(ratio) },
      ]),
      witness: this.witness,
    };
  }
}
