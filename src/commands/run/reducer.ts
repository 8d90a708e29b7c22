import { ratioOf } from "../../arena/exploit.js";
import type { Names } from "../../market/types.js";
import { withoutFailed } from "../../runner/failures.js";
import type { Reducer } from "../../runner/job.js";
import { mapValues, mean, type Range } from "../../support/arrays.js";
import { NON_NEGATIVE, RATIO, Tally } from "../../support/statistics.js";
import { sampledFindings } from "../shared/agents.js";
import type { EpisodeEntry, FindingEntry } from "../shared/entries.js";
import { AGENT_MEASURES, byMeasure, type Observation, observationOf } from "../shared/measures.js";
import type { Settings } from "../shared/settings.js";
import type { AgentResult, Exploitability, RunResult, RunSummary } from "./summary.js";
import type { RunEntry } from "./task.js";

export function runReducer({ scenario, search, mechanisms, names }: Settings): Reducer<RunSummary, RunEntry> {
  const tallies = new Map(mechanisms.map(({ name }) => [name, new RunTally(name, names, search.agents > 0)]));
  return {
    accumulate(entries) {
      const findings = entries.filter((entry) => entry.type === "finding");
      for (const played of entries.filter((entry) => entry.type === "episode")) {
        const own = findings.filter(({ episode }) => episode === played.episode);
        tallies.get(played.mechanism)?.add(played, own);
      }
    },
    summary: (_, failed) => ({
      version: 1,
      scenario,
      search,
      results: withoutFailed(
        [...tallies.values()].map((tally) => tally.result()),
        failed,
      ),
    }),
  };
}

/** A figure of the findings, for full and for online lies. */
class GainTally {
  private readonly tallies: Record<keyof Exploitability, Tally>;

  constructor(
    private readonly of: (finding: FindingEntry) => number,
    range: Range,
  ) {
    this.tallies = { full: new Tally(range), online: new Tally(range) };
  }

  /** Adds one episode, as the mean over its findings. */
  add(findings: FindingEntry[]): void {
    for (const [kind, tally] of Object.entries(this.tallies)) {
      const values = findings.filter((finding) => finding.kind === kind).map(this.of);
      if (values.length > 0) tally.add(mean(values));
    }
  }

  result(): Exploitability {
    return mapValues(this.tallies, (tally) => tally.stat());
  }
}

const gainTally = (): GainTally => new GainTally(({ gain }) => gain, NON_NEGATIVE);
export const ratioTally = (): GainTally => new GainTally(ratioOf, RATIO);

/** One mechanism's figures, gathered episode by episode in constant memory. */
export class RunTally {
  private readonly gain = gainTally();
  private readonly measures = byMeasure(({ range, of }) => ({ of, tally: new Tally(range) }));
  private readonly agents: AgentTally[];

  constructor(
    private readonly mechanism: string,
    names: Names,
    private readonly searches: boolean,
  ) {
    this.agents = names.agents.map((name, agent) => new AgentTally(agent, name));
  }

  add(episode: EpisodeEntry, findings: FindingEntry[]): void {
    const observation = observationOf(episode);
    for (const { of, tally } of Object.values(this.measures)) tally.add(of(observation));
    for (const agent of this.agents) agent.add(observation);
    for (const finding of findings) this.agents[finding.agent].addFinding(finding);
    this.gain.add(sampledFindings(episode, findings));
  }

  result(): RunResult {
    return {
      mechanism: this.mechanism,
      ...mapValues(this.measures, ({ tally }) => tally.stat()),
      ...(this.searches && { exploitability: this.gain.result() }),
      agents: this.agents.map((agent) => agent.result(this.searches)),
    };
  }
}

class AgentTally {
  private readonly measures = mapValues(AGENT_MEASURES, ({ of, range }) => ({ of, tally: new Tally(range) }));
  private readonly gains = { exploitability: gainTally(), ratio: ratioTally() };

  constructor(
    private readonly agent: number,
    private readonly name: string,
  ) {}

  add(observation: Observation): void {
    for (const { of, tally } of Object.values(this.measures)) tally.add(of(observation, this.agent));
  }

  addFinding(finding: FindingEntry): void {
    for (const tally of Object.values(this.gains)) tally.add([finding]);
  }

  result(searches: boolean): AgentResult {
    const { agent, name, measures, gains } = this;
    return {
      agent,
      name,
      ...mapValues(measures, ({ tally }) => tally.stat()),
      ...(searches && mapValues(gains, (tally) => tally.result())),
    };
  }
}
