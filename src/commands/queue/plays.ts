import { placebo } from "../../queue/attacks.js";
import { isSignificant } from "../../queue/measures.js";
import { getOrCreate, mean, sum } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { finite, NON_NEGATIVE, statOf } from "../../support/statistics.js";
import type { AttackEffect, QueueExploit, QueueSettings, ServiceLevel } from "./summary.js";
import type { AttackEntry, HonestEntry, Stage } from "./task.js";

/** The truth is played on this many times as many copies as an attack, since every attack is compared with it. */
export const HONEST_FACTOR = 3;

/** Copies are played in batches of this many. An attack that clearly loses on its first batch is stopped. */
export const BATCH = 4;

/** One job can decide the mean of a user who has few. So the worst served are among those with this many, if there are enough. */
const REGULAR = { leastJobs: 10, leastUsers: 10 };

type Users = Pick<QueueSettings["users"][number], "name" | "jobs">[];

/** The plays of one policy in one stage, and the figures that follow from them. */
export class StagePlays {
  private readonly honest: HonestEntry[] = [];
  private readonly attacks = new Map<string, AttackEntry[]>();
  private readonly jobs: number;
  private readonly places: Map<string, number>;

  /** `copies` is how many an attack needs before it can be said to pay. */
  constructor(
    private readonly users: Users,
    readonly copies: number,
  ) {
    this.jobs = sum(users.map(({ jobs }) => jobs));
    this.places = new Map(users.map(({ name }, place) => [name, place]));
  }

  /** Entries are kept by their copy, so their order changes no digit. */
  add(entry: HonestEntry | AttackEntry): void {
    if (entry.type === "honest") this.honest[entry.copy] = entry;
    else getOrCreate(this.attacks, keyOf(entry.user, entry.attack), () => [])[entry.copy] = entry;
  }

  get hasAllHonest(): boolean {
    return this.honest.flat().length >= HONEST_FACTOR * this.copies;
  }

  service(policy: string): ServiceLevel {
    const regular = [...this.users.keys()].filter((place) => this.users[place].jobs >= REGULAR.leastJobs);
    const counted = regular.length >= REGULAR.leastUsers ? regular : [...this.users.keys()];
    const worstTenth = ({ waits }: HonestEntry): number[] =>
      counted
        .map((place) => waits[place] / this.users[place].jobs)
        .sort((a, b) => b - a)
        .slice(0, Math.ceil(counted.length / 10));
    return {
      policy,
      meanWait: over(this.honest, ({ waits }) => sum(waits) / this.jobs),
      slowdown: over(this.honest, ({ slowdowns }) => sum(slowdowns) / this.jobs),
      worstServedWait: over(this.honest, (entry) => mean(worstTenth(entry))),
    };
  }

  honestWait(user: string): Stat {
    const place = this.placeOf(user);
    return over(this.honest, ({ waits }) => waits[place] / this.users[place].jobs);
  }

  /** Undefined until the attack has been played. */
  effect(
    user: string,
    { name, isIncentive }: Pick<QueueSettings["attacks"][number], "name" | "isIncentive">,
  ): QueueExploit | undefined {
    const entries = this.attacks.get(keyOf(user, name));
    if (!entries) return undefined;
    const place = this.placeOf(user);
    const own = this.users[place].jobs;
    const others = Math.max(this.jobs - own, 1);
    const [honestWait, meanWait] = [this.honestWait(user), over(entries, ({ wait }) => wait / own)];
    const slowdowns = [
      over(this.honest, ({ slowdowns }) => slowdowns[place] / own),
      over(entries, ({ slowdown }) => slowdown / own),
    ] as const;
    const othersWaits = [
      over(this.honest, ({ waits }) => (sum(waits) - waits[place]) / others),
      over(entries, ({ othersWait }) => othersWait / others),
    ] as const;
    const isShorter = Number(meanWait.mean) < Number(honestWait.mean);
    const isReady = this.hasAllHonest && (meanWait.n >= this.copies || (!isShorter && name !== placebo.name));
    const significant = isReady && isSignificant(honestWait, meanWait);
    const harmsOthers =
      isReady && isSignificant(...othersWaits) && Number(othersWaits[1].mean) > Number(othersWaits[0].mean);
    return {
      name,
      waitChange: changeOf(honestWait, meanWait),
      slowdownChange: changeOf(...slowdowns),
      othersWaitChange: changeOf(...othersWaits),
      significant,
      harmsOthers,
      isExploit: significant && isShorter && name !== placebo.name && (!isIncentive || harmsOthers),
      meanWait,
      user,
      honestWait,
    };
  }

  /** Whether more copies of an attack are not needed: it has them all, or clearly loses. */
  isSettled(effect: AttackEffect | undefined): boolean {
    return effect !== undefined && (effect.meanWait.n >= this.copies || effect.significant);
  }

  private placeOf(user: string): number {
    const place = this.places.get(user);
    if (place === undefined) throw new Error(`There is no user ${user}.`);
    return place;
  }
}

/** The plays of every policy and stage. */
export class PlayBook {
  private readonly plays = new Map<string, StagePlays>();

  constructor(private readonly settings: Pick<QueueSettings, "users" | "copies">) {}

  of(policy: string, stage: Stage): StagePlays {
    const { users, copies } = this.settings;
    return getOrCreate(
      this.plays,
      keyOf(policy, stage),
      () => new StagePlays(users, stage === "trial" ? BATCH : copies),
    );
  }
}

/** The exploits among some effects, with the largest cut in wait first. */
export function bestFirst<Effect extends AttackEffect>(effects: Effect[]): Effect[] {
  return effects
    .filter(({ isExploit }) => isExploit)
    .sort((a, b) => Number(a.waitChange) - Number(b.waitChange));
}

function keyOf(...parts: string[]): string {
  return JSON.stringify(parts);
}

/** A list has gaps while copies are missing, and `flat` closes them. */
function over<Entry extends HonestEntry | AttackEntry>(
  entries: Entry[],
  figureOf: (entry: Entry) => number,
): Stat {
  return statOf((entries.flat() as Entry[]).map(figureOf), NON_NEGATIVE);
}

function changeOf({ mean: before }: Stat, { mean: after }: Stat): number | null {
  if (before === null || after === null) return null;
  return before === after ? 0 : finite(after / before - 1);
}
