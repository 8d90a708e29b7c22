import { z } from "zod";
import { ratioOf } from "../../arena/exploit.js";
import type { Names } from "../../market/types.js";
import { mapValues, mean, type Range } from "../../support/arrays.js";
import { type Stat, stat, whole } from "../../support/schemas.js";
import { NON_NEGATIVE, RATIO, Tally } from "../../support/statistics.js";
import { sampledFindings } from "../shared/agents.js";
import type { EpisodeEntry, FindingEntry } from "../shared/entries.js";
import { AGENT_MEASURES, byMeasure, type Observation, observationOf } from "../shared/measures.js";

const exploitabilitySchema = z.object({
  /** From lying in any rounds, knowing the whole episode. */
  full: stat,
  /** From lying in one round, counted in that round alone. */
  online: stat,
});
/** What the best lie found gains: `full` over a whole episode, and `online` within one round. */
export interface Exploitability extends z.infer<typeof exploitabilitySchema> {}

/** Logs from earlier releases lack the newer figures. */
const statOrNone = stat.default({ mean: null, std: null, ci95: [null, null], n: 0 });

export const gainsSchema = z.object({
  /** The gain of the best lie found. */
  exploitability: exploitabilitySchema,
  /** Lying over truthful utility. */
  ratio: exploitabilitySchema,
});

/** The gains are absent when no search was made. They are over the episodes in which the agent was searched. */
export const agentResultSchema = gainsSchema.partial().extend({
  agent: whole,
  name: z.string().default(""),
  ...mapValues(AGENT_MEASURES, () => statOrNone),
});
/** How one agent fared under one mechanism. */
export interface AgentResult extends z.infer<typeof agentResultSchema> {}

export const runResultSchema = z.object({
  mechanism: z.string(),
  ...byMeasure(({ isNew }): z.ZodType<Stat> => (isNew ? statOrNone : stat)),
  /** The mean gain of an agent's best lie. Absent when no search was made. */
  exploitability: exploitabilitySchema.optional(),
  agents: z.array(agentResultSchema).default([]),
});
/** One mechanism's welfare and exploitability, over the episodes. */
export interface RunResult extends z.infer<typeof runResultSchema> {}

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
