import { placebo } from "../../queue/attacks.js";
import { rankCorrelation } from "../../queue/measures.js";
import type { Reducer } from "../../runner/job.js";
import { sum } from "../../support/arrays.js";
import { bestFirst, PlayBook } from "./plays.js";
import { differencesOf, mostPromising, qualifies } from "./recommend.js";
import type {
  LiarResult,
  QueueExploit,
  QueueResult,
  QueueSettings,
  QueueSummary,
  Recommendation,
} from "./summary.js";
import type { QueueEntry, Stage } from "./task.js";

/** How many of the best exploits are played again on fresh copies, one after another, until one holds. */
const MOST_CONFIRMED = 3;

/** How many of the exploits that were found are tried under each change. */
const MOST_TRIED = 6;

/** The model's waits are compared with the log's over the users who have this many jobs, if there are enough such users. */
const FIT = { leastJobs: 30, leastUsers: 5 };

/** Adds up the plays. The job asks it what to play next, and so a log's entries lead to the same choices. */
export class QueueTally implements Reducer<QueueSummary, QueueEntry> {
  readonly plays: PlayBook;
  private readonly queues = new Map<string, number[]>();

  constructor(private readonly settings: QueueSettings) {
    this.plays = new PlayBook(settings);
  }

  accumulate(entries: QueueEntry[]): void {
    for (const entry of entries) {
      if (entry.type === "queue") this.queues.set(entry.policy, entry.lengths);
      else this.plays.of(entry.policy, entry.stage).add(entry);
    }
  }

  summary(): QueueSummary {
    const { log, ignored, policies, changes, maxAdvantage } = this.settings;
    const results = policies.map(({ label }) => this.result(label));
    const recommendation = changes && this.recommendation(results[0]);
    const isRefuted = (most: number): boolean =>
      results.some(({ exploit }) => -(exploit?.waitChange ?? 0) > most);
    return {
      version: 1,
      log,
      ignored,
      results,
      fit: this.fit(results[0]),
      recommendation,
      claim: maxAdvantage === undefined ? undefined : { maxAdvantage, refuted: isRefuted(maxAdvantage) },
      isFinished: policies.every(({ label }) => this.isAudited(label)) && (!changes || this.isAdvised()),
    };
  }

  /** The effect of an attack in one stage, if it has been played there. */
  effect(policy: string, stage: Stage, user: string, name: string): QueueExploit | undefined {
    const attack = this.settings.attacks.find((each) => each.name === name);
    return attack && this.plays.of(policy, stage).effect(user, attack);
  }

  /** The exploit that has to be played on fresh copies next. Undefined once one holds, or none is left. */
  nextToConfirm(policy: string): QueueExploit | undefined {
    const fresh = this.plays.of(policy, "confirm");
    for (const found of this.exploits(policy).slice(0, MOST_CONFIRMED)) {
      const again = this.effect(policy, "confirm", found.user, found.name);
      if (!fresh.hasAllHonest || !fresh.isSettled(again)) return found;
      if (again?.isExploit) break;
    }
    return undefined;
  }

  /** The exploits that each change is tried against. */
  exploitsToTry(): QueueExploit[] {
    return this.exploits(this.settings.policies[0].label).slice(0, MOST_TRIED);
  }

  /** The label of the change that deserves a full audit. */
  finalist(): string | undefined {
    return this.areTrialsDone() ? mostPromising(this.trials()) : undefined;
  }

  private liars(policy: string): LiarResult[] {
    const plays = this.plays.of(policy, "audit");
    return this.settings.liars.map((name) => {
      const effects = this.settings.attacks.flatMap((attack) => plays.effect(name, attack) ?? []);
      const control = effects.find((effect) => effect.name === placebo.name);
      const isTrusted = plays.isSettled(control) && !control?.significant;
      const attacks = effects.map(({ user: _, honestWait: __, ...effect }) =>
        isTrusted || effect.name === placebo.name
          ? effect
          : { ...effect, significant: false, harmsOthers: false, isExploit: false },
      );
      return { name, meanWait: plays.honestWait(name), isNoisy: control?.significant === true, attacks };
    });
  }

  /** Those that the audit found, with the largest cut first. */
  private exploits(policy: string): QueueExploit[] {
    const found = this.liars(policy).flatMap(({ name: user, meanWait: honestWait, attacks }) =>
      attacks.map((effect) => ({ ...effect, user, honestWait })),
    );
    return bestFirst(found);
  }

  private isAudited(policy: string): boolean {
    const { liars, attacks } = this.settings;
    const plays = this.plays.of(policy, "audit");
    return (
      plays.hasAllHonest &&
      liars.every((user) => attacks.every((attack) => plays.isSettled(plays.effect(user, attack)))) &&
      !this.nextToConfirm(policy)
    );
  }

  private result(policy: string): QueueResult {
    const { users: everyone, liars, attacks } = this.settings;
    const plays = this.plays.of(policy, "audit");
    const users = this.liars(policy);
    const found = this.exploits(policy);
    const exploit = found
      .map(({ user, name }) => this.effect(policy, "confirm", user, name))
      .find((again) => again?.isExploit);
    const isClear = found.length === 0 && users.some(({ isNoisy }) => !isNoisy) && this.isAudited(policy);
    const isLiar = new Set(liars);
    return {
      ...plays.service(policy),
      exploit,
      verdict:
        attacks.length === 0
          ? undefined
          : exploit
            ? "exploitable"
            : isClear
              ? "no-exploit-found"
              : "undecided",
      users,
      otherUsers: everyone
        .filter(({ name }) => !isLiar.has(name))
        .map(({ name }) => ({ name, meanWait: plays.honestWait(name) })),
      queue: this.queues.get(policy) ?? [],
    };
  }

  private fit({ policy, meanWait }: QueueResult): QueueSummary["fit"] {
    const logged = this.settings.users.flatMap(({ loggedWait, ...user }) =>
      loggedWait === null ? [] : { ...user, loggedWait },
    );
    if (logged.length === 0) return undefined;
    const regular = logged.filter(({ jobs }) => jobs >= FIT.leastJobs);
    const compared = regular.length >= FIT.leastUsers ? regular : logged;
    const modelled = compared.map(({ name }) => this.plays.of(policy, "audit").honestWait(name).mean ?? 0);
    return {
      loggedWait:
        sum(logged.map(({ jobs, loggedWait }) => jobs * loggedWait)) / sum(logged.map(({ jobs }) => jobs)),
      modelWait: meanWait.mean,
      rankCorrelation:
        compared.length >= FIT.leastUsers
          ? rankCorrelation(
              compared.map(({ loggedWait }) => loggedWait),
              modelled,
            )
          : null,
      users: compared.length,
      leastJobs: compared === regular ? FIT.leastJobs : 1,
    };
  }

  private get trialLabels(): string[] {
    const { policies, changes = [] } = this.settings;
    return [policies[0], ...changes].map(({ label }) => label);
  }

  private trials(): Recommendation["trials"] {
    const tried = this.exploitsToTry();
    const levels = this.trialLabels.map((policy) => {
      const left = bestFirst(
        tried.flatMap(({ user, name }) => this.effect(policy, "trial", user, name) ?? []),
      );
      const exploitsLeft = [...new Set(left.map(({ name }) => name))];
      return { ...this.plays.of(policy, "trial").service(policy), exploit: left[0], exploitsLeft };
    });
    return levels.map((level) => ({ ...level, ...differencesOf(levels[0], level) }));
  }

  private areTrialsDone(): boolean {
    const tried = this.exploitsToTry();
    return this.trialLabels.every(
      (policy) =>
        this.plays.of(policy, "trial").hasAllHonest &&
        tried.every(({ user, name }) => this.effect(policy, "trial", user, name)),
    );
  }

  private isAdvised(): boolean {
    const finalist = this.finalist();
    return this.areTrialsDone() && (finalist === undefined || this.isAudited(finalist));
  }

  private recommendation(configured: QueueResult): Recommendation {
    const [trials, label] = [this.trials(), this.finalist()];
    if (label === undefined || !this.isAudited(label)) return { trials, lines: [] };
    const result = this.result(label);
    const finalist = { ...result, ...differencesOf(configured, result) };
    // An exploit that could be neither confirmed nor ruled out is no ground for saying that the change removes it.
    if (result.verdict === "undecided")
      finalist.better = finalist.better.filter((measure) => measure !== "exploit");
    const lines = this.settings.changes?.find((change) => change.label === label)?.lines;
    return { trials, finalist, lines: (qualifies(finalist) && lines) || [] };
  }
}
