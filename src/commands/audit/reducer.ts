import { ratioOf } from "../../arena/exploit.js";
import { attainableUtility } from "../../market/utility.js";
import type { Witness } from "../../properties/witness.js";
import { withoutFailed } from "../../runner/failures.js";
import type { Reducer } from "../../runner/job.js";
import { getOrCreate, mapValues, mean } from "../../support/arrays.js";
import { finite, Tally } from "../../support/statistics.js";
import { beyondRounding } from "../../support/tolerances.js";
import { RunTally, ratioTally } from "../run/reducer.js";
import type { RunResult } from "../run/summary.js";
import { sampledFindings } from "../shared/agents.js";
import type { Leader } from "../shared/best-findings.js";
import { BestFindings } from "../shared/best-findings.js";
import type { EpisodeEntry, FindingEntry } from "../shared/entries.js";
import type { AuditEntry, AuditResult, AuditSettings, AuditSummary } from "./summary.js";
import { FINDING_MEASURES } from "./summary.js";
import type { AuditUnit } from "./task.js";

interface AuditReducer extends Reducer<AuditSummary, AuditEntry> {
  /** A job can tell from the unit that an episode is whole. In a log, its findings have to be counted. */
  accumulate(entries: AuditEntry[], unit?: { task: string; part?: AuditUnit["part"] }): void;
  /** By mechanism. */
  tallies: Map<string, Pick<AuditTally, "leaders">>;
}

export function auditReducer(settings: AuditSettings): AuditReducer {
  const { scenario, search, mechanisms, maxGain } = settings;
  const tallies = new Map(mechanisms.map(({ name }) => [name, new AuditTally(name, settings)]));
  /** A large episode's searches are split among several units. It counts once all of them are in. */
  const open = new Map<string, { played?: EpisodeEntry; findings: FindingEntry[] }>();
  return {
    tallies,
    accumulate(entries, unit) {
      for (const entry of entries) {
        if (entry.type === "hunt") tallies.get(entry.mechanism)?.consider(entry);
        else if (entry.type === "witness") tallies.get(entry.mechanism)?.addWitness(entry.witness);
        else {
          const episode = getOrCreate(open, `${entry.episode} ${entry.mechanism}`, () => ({ findings: [] }));
          if (entry.type === "episode") episode.played = entry;
          else episode.findings.push(entry);
        }
      }
      const isLastPart = unit?.part && unit.part.index === unit.part.count - 1;
      for (const [key, { played, findings }] of open) {
        if (!played || !(isLastPart ?? findings.length >= (played.findings ?? 0))) continue;
        tallies.get(played.mechanism)?.add(
          played,
          findings.sort((a, b) => a.agent - b.agent),
        );
        open.delete(key);
      }
    },
    summary(_, failed = []) {
      const results = withoutFailed(
        [...tallies.values()].map((tally) => tally.result()),
        failed,
      );
      const refuted = results.some(({ worst }) => worst.gain > (maxGain ?? Infinity));
      // A claim about every mechanism cannot pass while one has no result.
      const claim =
        maxGain === null || (failed.length > 0 && !refuted) ? {} : { claim: { maxGain, refuted } };
      return { version: 1, scenario, search, ...claim, results };
    },
  };
}

/** One mechanism's audit, gathered episode by episode. */
class AuditTally {
  readonly leaders = new BestFindings();
  private witness: Witness | null = null;
  private readonly run: RunTally;
  private readonly ratio = ratioTally();
  private readonly measures = mapValues(FINDING_MEASURES, ({ of, range }) => ({
    of,
    tally: new Tally(range),
  }));
  /** The most that an agent lacks, which no lie of its own can exceed. */
  private readonly shortfall = { gain: 0, ratio: 1 };
  private readonly leftOut = new Set<number>();
  private readonly coalitions = { searched: 0, isAll: true, gainWithoutLoser: 0, gain: 0 };
  private trials = 0;

  constructor(
    mechanism: string,
    private readonly settings: Pick<AuditSettings, "names" | "coalition">,
  ) {
    this.run = new RunTally(mechanism, settings.names, true);
  }

  add(played: EpisodeEntry, findings: FindingEntry[]): void {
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
          attainableUtility(played, agent, 0, played.demands.length, played.budget) - truthful,
          truthful,
        ),
        0,
      );
      this.shortfall.gain = Math.max(this.shortfall.gain, gain);
      this.shortfall.ratio = Math.max(this.shortfall.ratio, ratioOf({ truthful, gain }));
    }
    for (const finding of findings) {
      if (finding.kind === "coalition") this.coalitions.searched++;
      if (finding.kind === "online") this.trials += finding.trials;
      else this.consider(finding);
    }
  }

  /** A hunted instance is no sample of the scenario, so it comes only here, and counts toward no mean. */
  consider(finding: Leader & Pick<FindingEntry, "withoutLoser">): void {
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
      shortfall,
      settings: { names, coalition: size },
    } = this;
    return {
      ...(this.run.result() as RunResult & Pick<AuditResult, "exploitability" | "agents">),
      ratio: this.ratio.result(),
      verdict: leaders.gain > 0 ? "exploitable" : "no-exploit-found",
      worst: { gain: leaders.gain, ratio: finite(leaders.ratio) },
      ceiling: { gain: shortfall.gain, ratio: finite(shortfall.ratio) },
      leftOut: names.agents.filter((_, agent) => this.leftOut.has(agent)),
      ...(size && { coalitions: { size, ...this.coalitions } }),
      trials: this.trials,
      ...mapValues(this.measures, ({ tally }) => tally.stat()),
      witness: this.witness,
    };
  }
}
