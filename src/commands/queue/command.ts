import { EFFORTS } from "../../arena/effort.js";
import { InputError } from "../../support/errors.js";
import { defineCommand } from "../base/command.js";
import {
  collect,
  type FlagValues,
  inGroup,
  integer,
  nonNegativeNumber,
  oneOf,
  toggle,
  valued,
} from "../base/flag.js";
import { withWorker } from "../base/services.js";
import { extensionsOf, OUTPUT_GROUP, WORK_FLAGS, workOptions } from "../base/work-flags.js";
import { RESULT_FLAGS, WITNESS_FLAG } from "../shared/flags/scenario.js";
import { TRACE_FLAGS, traceOverrides } from "../shared/flags/trace.js";
import type { QueueOptions } from "./options.js";

/** The flags of a trace that are about rounds and demands have no use here. */
function traceFlags<Name extends keyof typeof TRACE_FLAGS>(...names: Name[]): Pick<typeof TRACE_FLAGS, Name> {
  return Object.fromEntries(names.map((name) => [name, TRACE_FLAGS[name]])) as Pick<typeof TRACE_FLAGS, Name>;
}

const FLAGS = {
  ...inGroup("The site:", {
    capacity: valued("count", "the machine's size (default: from --config or the log)"),
    resource: valued(
      "name",
      "what a job's size counts: cpu (the default), gpu, node, or any name in AllocTRES",
    ),
    shares: valued("file", "the account tree: sshare -a -l -P, or sacctmgr dump"),
    config: valued("file", "slurm.conf, or the output of scontrol show config"),
    set: valued("key=value", "one of Slurm's settings, over those (repeatable)", assignments),
    backfill: oneOf("kind", "over what SchedulerType says", ["conservative", "easy", "none"]),
    wideJobs: oneOf("action", "for jobs that are wider than the machine", ["refuse", "narrow"]),
  }),
  ...inGroup("The audit:", {
    user: valued("name", "only this liar (repeatable; default: the heaviest users)", collect),
    attack: valued("name", "only this attack, beside the placebo (repeatable)", collect),
    effort: oneOf(
      "level",
      "how many users and shaken copies; none plays no attack (default: standard)",
      EFFORTS,
    ),
    seed: valued("number", "the seed of the shaken copies", integer),
    compare: valued("key=a,b", "one more result for each value of a setting (repeatable)", assignments),
    recommend: toggle("try changes to the settings, and say which to make"),
    maxAdvantage: valued(
      "share",
      "exit 1 if an exploit cuts its user's mean wait by more, such as 0.1",
      nonNegativeNumber,
    ),
  }),
  ...inGroup("The log:", {
    ...traceFlags("partition", "from", "to", "columns", "badRows"),
    round: valued("column", "the column of times at which jobs were submitted"),
    agent: valued("column", "the column of users"),
    account: valued("column", "the column of accounts, or none"),
    quantity: valued("column", "the column of sizes"),
    limit: valued("column", "the column of time limits, or none"),
    ...traceFlags(
      "duration",
      "end",
      "clock",
      "dates",
      "decimal",
      "lookalikes",
      "sheet",
      "delimiter",
      "encoding",
    ),
  }),
  ...WORK_FLAGS,
  ...inGroup(OUTPUT_GROUP, {
    resume: toggle("continue from the log"),
    ...RESULT_FLAGS,
    ...WITNESS_FLAG,
    schedule: valued("file", "write a CSV of when each job starts and ends, with nobody lying"),
  }),
};

export default defineCommand({
  description: "play a job log under Slurm's priorities, and find what shortens a user's wait",
  argument: ["[log]", "sacct's output, SWF or any table of jobs (default: a made-up example)"],
  flags: FLAGS,
  tasks: async () => {
    const { playTask, scheduleTask } = await import("./task.js");
    return [playTask, scheduleTask];
  },
  reporter: async () => (await import("./reporter.js")).queueReporter,
  async action([log], flags, host) {
    const { queueJob } = await import("./job.js");
    const { schedule } = flags;
    let job: Awaited<ReturnType<typeof queueJob>>;
    return host.perform(flags, {
      inputs: [
        ["the job log", log],
        ["the file of shares", flags.shares],
        ["the configuration", flags.config],
      ],
      outputs: [["the schedule", schedule]],
      job: async (registry) =>
        (job = await queueJob(registry, log, optionsOf(flags), schedule !== undefined)),
      failsClaim: ({ claim }) => claim?.refuted === true,
      witness: (summary) => job.witness(summary),
      async save() {
        if (schedule !== undefined)
          await withWorker(await host.container(extensionsOf(flags)), (runner) =>
            job.saveSchedule(runner, schedule),
          );
      },
    });
  },
});

function optionsOf(flags: FlagValues<typeof FLAGS>): QueueOptions {
  const { resource, ...others } = flags;
  const { shares, config, set, backfill, wideJobs, effort, seed, recommend, maxAdvantage, account, limit } =
    flags;
  const compare = flags.compare && Object.entries(flags.compare).map(([key, list]) => [key, list.split(",")]);
  return {
    ...{ capacity: flags.capacity, resource, shares, config, set, backfill, wideJobs, account, limit },
    ...{ users: flags.user, attacks: flags.attack, effort, seed, recommend, maxAdvantage },
    compare: compare && Object.fromEntries(compare),
    trace: traceOverrides(others),
    ...workOptions(flags),
  };
}

function assignments(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, key, value] = /^\s*(\w+)\s*=(.*)$/s.exec(text) ?? [];
  if (!key) throw new InputError("Write KEY=VALUE, such as PriorityDecayHalfLife=14-0.");
  if (Object.hasOwn(earlier, key)) throw new InputError(`${key} is given twice. Give it once.`);
  return { ...earlier, [key]: value.trim() };
}
