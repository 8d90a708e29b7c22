import { episodeOf } from "../../scenario/scenario.js";
import type { Setup } from "../shared/setup.js";
import type { LiesUnit, PaperWitnessUnit } from "./lies.js";
import { Measurements } from "./measurements.js";
import type { WelfareUnit } from "./welfare.js";

/** Agents × resources × rounds in a unit of truthful episodes, which then takes about as long as one search. */
const CELLS_PER_UNIT = 4000;

/** One setting, measured under each of its mechanisms. Every episode gives welfare, and the first few are searched. */
export class Study extends Measurements {
  constructor(
    readonly name: string,
    readonly setup: Setup,
    readonly searchedEpisodes: number,
    /** Whether to measure, under SAMA, what Theorems 1 and 2 speak of. */
    private readonly probes = false,
  ) {
    super();
  }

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

  label(mechanism: string): string {
    return this.setup.registry.mechanism(mechanism).label;
  }
}
