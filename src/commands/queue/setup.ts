import type { Effort } from "../../arena/effort.js";
import type { Registry } from "../../arena/registry.js";
import { placebo } from "../../queue/attacks.js";
import { type LoadedSite, loadSite, readConfig } from "../../queue/input/load.js";
import { queueLengths } from "../../queue/measures.js";
import type { Attack } from "../../queue/model/define.js";
import { meanRunOf, ownersOf, type PackedSite, packSite } from "../../queue/model/site.js";
import { stem } from "../../scenario/load/read.js";
import { type Range, sum } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { packageFile } from "../../support/package.js";
import { fileWord } from "../../support/shell.js";
import { finite } from "../../support/statistics.js";
import { counted, listed, quoted } from "../../support/text.js";
import { type AuditChoices, checkOptions, flagsOf, type QueueOptions } from "./options.js";
import { SitePolicies } from "./policies.js";
import { loadWarning } from "./sentences.js";
import type { QueueSettings } from "./summary.js";
import { sourceOf } from "./task.js";

const EFFORT: Record<Effort, { liars: number; copies: number }> = {
  none: { liars: Infinity, copies: 4 },
  quick: { liars: 3, copies: 4 },
  standard: { liars: 6, copies: 12 },
  deep: { liars: 12, copies: 24 },
};

const EXAMPLE = {
  log: packageFile("examples/queue/jobs.txt"),
  shares: packageFile("examples/queue/sshare.txt"),
  config: packageFile("examples/queue/slurm.conf"),
};

interface QueueSetup {
  settings: QueueSettings;
  packed: PackedSite;
  loaded: LoadedSite;
  /** The log's span, in the site's own time. */
  span: Range;
}

/** Reads the site's files, and settles all that the audit will do. With no log, it takes the bundled example. */
export async function setUpQueue(
  registry: Registry,
  file: string | undefined,
  options: QueueOptions,
): Promise<QueueSetup> {
  const choices = checkOptions(options);
  const { effort = "standard", seed = 1, maxAdvantage } = choices;
  if (effort === "none" && (maxAdvantage !== undefined || choices.attacks))
    throw new InputError(
      "--effort none plays no attack, so --attack and --max-advantage have no use. Leave one out.",
    );
  const { shares, config: configFile } =
    file === undefined
      ? { shares: choices.shares ?? EXAMPLE.shares, config: choices.config ?? EXAMPLE.config }
      : choices;
  const config = configFile === undefined ? undefined : await readConfig(configFile);
  const policies = new SitePolicies(config, choices);
  const compared = policies.compared();
  for (const { policy } of compared) registry.scheduler(policy.scheduler);
  const asked = choices.attacks?.map((name) => registry.attack(name));

  const loaded = await loadSite(file ?? EXAMPLE.log, { ...choices, shares }, config);
  const { site, log, origin } = loaded;
  const packed = packSite(site);
  const summary = describeLog(file === undefined ? "the made-up example" : stem(file), loaded);
  const span: Range = [summary.span[0] - origin, summary.span[1] - origin];
  const loggedWaits = log.start.map((start, job) => Math.max(start - log.eligible[job], 0));
  const users = usersOf(loaded, loggedWaits);
  const attacks = effort === "none" ? [] : attacksFor(asked, registry.attacks, loaded);
  const settings: QueueSettings = {
    log: summary,
    source: sourceOf(packed),
    seed,
    effort,
    copies: EFFORT[effort].copies,
    users,
    liars: liarsAmong(users, choices, EFFORT[effort].liars),
    attacks: attacks.map(({ name, label, description, isIncentive }) => ({
      name,
      label,
      description,
      isIncentive,
    })),
    policies: compared,
    changes: choices.recommend ? policies.changes(site.tree) : undefined,
    loggedQueue: users.some(({ loggedWait }) => loggedWait !== null)
      ? queueLengths(site.jobs.eligible, loggedWaits, span)
      : undefined,
    ignored: policies.ignored,
    maxAdvantage,
    repeat: [...(file === undefined ? [] : [fileWord(file)]), ...flagsOf(choices)],
    notes: [
      file === undefined
        ? `This is a made-up example, of ${counted(summary.jobs, "job")}. Give a log of your own after "queue".`
        : `Read ${counted(summary.jobs, "job")} of ${counted(users.length, "user")}.`,
      ...(file === undefined ? [] : log.notes),
      ...policies.notes,
      ...loadWarning(summary),
    ],
  };
  return { settings, packed, loaded, span };
}

function describeLog(
  name: string,
  { site: { jobs, capacity, hour }, log, origin }: LoadedSite,
): QueueSettings["log"] {
  // The last job needs time to run, without which a short log would always seem overloaded.
  const end =
    origin + jobs.eligible.reduce((last, time) => Math.max(last, time)) + Math.ceil(meanRunOf(jobs));
  const within = (job: number): number => {
    const start = origin + jobs.eligible[job];
    return Math.max(Math.min(start + jobs.run[job], end) - Math.max(start, log.begin), 0);
  };
  const work = jobs.size.reduce((total, size, job) => total + size * within(job), 0);
  const load = work / (capacity * (end - log.begin));
  return {
    name,
    jobs: jobs.run.length,
    capacity,
    unit: log.unit,
    load,
    span: [log.begin, end],
    hasDates: !log.isRelative,
    hour,
  };
}

function usersOf({ site }: LoadedSite, loggedWaits: Float64Array): QueueSettings["users"] {
  const { users, owners } = ownersOf(site);
  const totals = users.map((name) => ({ name, jobs: 0, work: 0, waited: 0, timed: 0 }));
  for (const [job, owner] of owners.entries()) {
    const total = totals[owner];
    total.jobs++;
    total.work += site.jobs.size[job] * site.jobs.run[job];
    total.waited += loggedWaits[job] || 0;
    total.timed += Number(!Number.isNaN(loggedWaits[job]));
  }
  const allWork = sum(totals.map(({ work }) => work));
  return totals.map(({ name, jobs, work, waited, timed }) => ({
    name,
    jobs,
    share: work / allWork,
    loggedWait: finite(waited / timed),
  }));
}

function liarsAmong(users: QueueSettings["users"], choices: AuditChoices, most: number): string[] {
  const heaviest = users.toSorted((a, b) => b.share - a.share).map(({ name }) => name);
  const unknown = choices.users?.find((name) => !heaviest.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `No job in the log is by a user named ${quoted(unknown)}. The heaviest users are: ${listed(heaviest, 12)}.`,
    );
  return choices.users?.length ? [...new Set(choices.users)] : heaviest.slice(0, most);
}

/** The placebo is always played, since no other attack is judged without it. */
function attacksFor(asked: Attack[] | undefined, all: Attack[], { log }: LoadedSite): Attack[] {
  const hasLimits = log.limit.some((limit) => !Number.isNaN(limit));
  const unfit = (asked ?? all).filter(({ needsLimits }) => needsLimits && !hasLimits);
  const names = listed(unfit.map(({ name }) => name));
  if (asked && unfit.length > 0)
    throw new InputError(
      `The log has no time limits, so ${names} cannot be played. Export it with Timelimit, or give --limit.`,
    );
  if (unfit.length > 0)
    log.notes.push(`The log has no time limits, so these attacks are left out: ${names}.`);
  return [...new Set(asked?.length ? asked : all)]
    .filter((attack) => attack !== placebo && !unfit.includes(attack))
    .concat(placebo);
}
