import type { Witness } from "../../arena/witness/witness.js";
import { episodeOf } from "../../scenario/scenario.js";
import { mean } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { NON_NEGATIVE, SHARE, statOf } from "../../support/statistics.js";
import type { WitnessEntry } from "../audit/witness-task.js";
import type { Setup } from "../setup.js";
import type { LiesEntry, LiesUnit, PaperWitnessUnit } from "./lies.js";
import type { PaperResult } from "./summary.js";
import type { WelfareEntry, WelfareUnit } from "./welfare.js";

export type Measure = "nsw" | "efficiency" | "full" | "grid";

export type PaperEntry = WelfareEntry | LiesEntry | WitnessEntry;

/** Keeps a unit of truthful episodes about as long as one of searching. */
const CELLS_PER_UNIT = 4000;

/**
 * One setting, measured under each of its mechanisms. Every episode gives welfare, and the first few are searched.
 * Figures are kept by episode, so that two mechanisms can be compared on the same ones.
 */
export class Study {
  witness: Witness | null = null;
  private readonly values = new Map<string, (number | null)[]>();
  private readonly findings = new Map<string, LiesEntry[]>();

  constructor(
    readonly name: string,
    readonly setup: Setup,
    readonly searchedEpisodes: number,
    /** Whether to measure, under SAMA, what Theorems 1 and 2 speak of. */
    private readonly probes = false,
  ) {}

  get mechanisms(): string[] {
    return this.setup.scenario.mechanisms;
  }

  get size(): number {
    return (
      Math.ceil(this.setup.scenario.episodes / this.span) + this.searchedEpisodes * this.mechanisms.length
    );
  }

  private get span(): number {
    const { agents, resources, rounds } = this.setup.settings.scenario;
    return Math.ceil(CELLS_PER_UNIT / (agents * resources * rounds));
  }

  *units(): Generator<WelfareUnit | LiesUnit> {
    const { name: study, span } = this;
    const { scenario, rules, settings } = this.setup;
    for (let first = 0; first < scenario.episodes; first += span) {
      const count = Math.min(span, scenario.episodes - first);
      yield { task: "paper-welfare", study, scenario, rules, first, count };
    }
    const searched = settings.search.agents;
    for (let index = 0; index < this.searchedEpisodes; index++) {
      const episode = episodeOf(scenario, index);
      for (const mechanism of this.mechanisms) {
        const probes = this.probes && mechanism.startsWith("sama:");
        yield { task: "paper-lies", study, mechanism, episode, rules, searched, probes };
      }
    }
  }

  /** Makes a witness of the largest gain found against any of these mechanisms, if there is one. */
  *witnessUnits(mechanisms: string[]): Generator<PaperWitnessUnit> {
    const { scenario, rules } = this.setup;
    const [best] = mechanisms.flatMap((name) => this.lies(name)).sort((a, b) => b.full.gain - a.full.gain);
    if (!(best?.full.gain > 0)) return;
    const { study, mechanism, agent, full } = best;
    const lead = { ...full, agent, episode: episodeOf(scenario, best.episode) };
    yield { task: "paper-witness", study, mechanism, rules, names: scenario.names, lead, above: 0 };
  }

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
    return listIn(this.findings, mechanism);
  }

  series(measure: Measure, mechanism: string): (number | null)[] {
    return listIn(this.values, `${measure} ${mechanism}`);
  }

  /** One mechanism's figure less another's, in each episode that has both. */
  differences(measure: Measure, mechanism: string, rival: string): number[] {
    const theirs = this.series(measure, rival);
    return this.series(measure, mechanism)
      .map((ours, episode) => (ours ?? Number.NaN) - (theirs[episode] ?? Number.NaN))
      .filter((difference) => !Number.isNaN(difference));
  }

  result(mechanism: string): PaperResult {
    const stat = (measure: Measure): Stat =>
      statOf(this.series(measure, mechanism), measure === "efficiency" ? SHARE : NON_NEGATIVE);
    return {
      mechanism,
      nsw: stat("nsw"),
      efficiency: stat("efficiency"),
      ...(this.searchedEpisodes > 0 && { exploitability: { full: stat("full"), grid: stat("grid") } }),
    };
  }

  label(mechanism: string): string {
    return this.setup.registry.mechanism(mechanism).label;
  }
}

function listIn<Item>(lists: Map<string, Item[]>, key: string): Item[] {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list;
}
