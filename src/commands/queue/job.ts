import type { Registry } from "../../arena/registry.js";
import { BARRIER, type Job } from "../../runner/job.js";
import type { Runner } from "../../runner/task.js";
import { times } from "../../support/arrays.js";
import { collectGarbage } from "../../support/heap.js";
import type { QueueOptions } from "./options.js";
import { BATCH, HONEST_FACTOR } from "./plays.js";
import { scheduleWriter } from "./schedule.js";
import { setUpQueue } from "./setup.js";
import type { NamedPolicy, QueueSettings, QueueSummary } from "./summary.js";
import { QueueTally } from "./tally.js";
import type { PlayUnit, QueueEntry, ScheduleUnit, Stage } from "./task.js";
import { type QueueWitness, witnessOf } from "./witness.js";

type QueueUnit = PlayUnit | ScheduleUnit;
type Steps = Generator<QueueUnit | typeof BARRIER>;

/** Reading more jobs than this leaves hundreds of megabytes behind, which the workers can use. */
const HUGE_LOG = 200_000;

interface QueueJob extends Job<QueueSettings, QueueSummary, QueueUnit, QueueEntry> {
  witness(summary: QueueSummary): QueueWitness | undefined;
  saveSchedule(runner: Runner, file: string): Promise<void>;
}

/** The jobs' names take much memory, so they are kept only if a schedule `isToBeSaved`. */
export async function queueJob(
  registry: Registry,
  log: string | undefined,
  options: QueueOptions,
  isToBeSaved = false,
): Promise<QueueJob> {
  // No function below may refer to `loaded`, or the whole file would stay in memory.
  const { settings, packed, loaded, span } = await setUpQueue(registry, log, options);
  const { source, seed, copies, liars, attacks, policies, changes } = settings;
  const tally = new QueueTally(settings);
  const unitFor = ({ label, policy }: NamedPolicy): Omit<ScheduleUnit, "task"> => ({
    source,
    label,
    policy,
    derived: { site: packed },
  });
  const pairs = liars.flatMap((user) => attacks.toReversed().map(({ name }) => ({ user, attack: name })));

  /** The units for the copies from `first` up to `end`. */
  const plays = (
    policy: NamedPolicy,
    stage: Stage,
    first: number,
    end: number,
    liar?: PlayUnit["liar"],
  ): PlayUnit[] =>
    times((end - first) / BATCH, (k) => ({
      task: "queue-play",
      ...unitFor(policy),
      seed,
      stage,
      copies: times(BATCH, (copy) => first + k * BATCH + copy),
      liar,
    }));

  // Each audit is first counted at its longest, and then by what it turns out to need.
  const batches = copies / BATCH;
  const longestAudit =
    1 + batches * (HONEST_FACTOR + pairs.length + (pairs.length > 0 ? HONEST_FACTOR + 1 : 0));

  function* audit(policy: NamedPolicy): Steps {
    const { label } = policy;
    const scouting = pairs.flatMap((liar) => plays(policy, "audit", 0, BATCH, liar));
    yield { task: "queue-schedule", ...unitFor(policy), span };
    yield* plays(policy, "audit", 0, HONEST_FACTOR * copies);
    yield* scouting;
    yield BARRIER;
    const open = pairs.filter(
      ({ user, attack }) =>
        !tally.plays.of(label, "audit").isSettled(tally.effect(label, "audit", user, attack)),
    );
    job.size -= (pairs.length - open.length) * (batches - 1);
    yield* open.flatMap((liar) => plays(policy, "audit", BATCH, copies, liar));
    yield BARRIER;
    if (pairs.length > 0) job.size -= batches * (HONEST_FACTOR + 1);
    for (let found = tally.nextToConfirm(label); found; found = tally.nextToConfirm(label)) {
      const honest = tally.plays.of(label, "confirm").hasAllHonest
        ? []
        : plays(policy, "confirm", 0, HONEST_FACTOR * copies);
      const units = [
        ...honest,
        ...plays(policy, "confirm", 0, copies, { user: found.user, attack: found.name }),
      ];
      job.size += units.length;
      yield* units;
      yield BARRIER;
    }
  }

  function* recommend(candidates: NamedPolicy[]): Steps {
    const tried = tally.exploitsToTry().map(({ user, name }) => ({ user, attack: name }));
    const trials = [policies[0], ...candidates].flatMap((policy) => [
      ...plays(policy, "trial", 0, HONEST_FACTOR * BATCH),
      ...tried.flatMap((liar) => plays(policy, "trial", 0, BATCH, liar)),
    ]);
    job.size += trials.length;
    yield* trials;
    yield BARRIER;
    const chosen = tally.finalist();
    const finalist = candidates.find(({ label }) => label === chosen);
    if (finalist && !policies.some(({ label }) => label === finalist.label)) yield* audit(finalist);
    else job.size -= longestAudit;
  }

  const writeSchedule = isToBeSaved ? scheduleWriter(loaded) : undefined;
  const job: QueueJob = {
    command: "queue",
    settings,
    size: longestAudit * (policies.length + (changes ? 1 : 0)),
    *units() {
      if (settings.log.jobs > HUGE_LOG) collectGarbage();
      for (const policy of policies) yield* audit(policy);
      if (changes) yield* recommend(changes);
    },
    accumulate: (entries) => tally.accumulate(entries),
    summary: () => tally.summary(),
    witness: (summary) => witnessOf(settings, summary, packed),
    saveSchedule: async (runner, file) =>
      writeSchedule?.(runner, { task: "queue-schedule", ...unitFor(policies[0]) }, file),
  };
  return job;
}
