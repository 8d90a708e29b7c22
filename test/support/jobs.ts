import { Registry } from "../../dist/arena/registry.js";
import * as audits from "../../dist/commands/audit/job.js";
import * as proofs from "../../dist/commands/prove/job.js";
import * as queues from "../../dist/commands/queue/job.js";
import * as paper from "../../dist/commands/reproduce/job.js";
import * as runs from "../../dist/commands/run/job.js";
import * as setups from "../../dist/commands/shared/setup.js";
import * as sweeps from "../../dist/commands/sweep/job.js";
import * as tournaments from "../../dist/commands/tournament/job.js";
import { createContainer } from "../../dist/container.js";
import { loadPlugins } from "../../dist/plugins/load.js";
import { Dispatcher } from "../../dist/runner/dispatcher.js";
import { BARRIER } from "../../dist/runner/job.js";
import { resultOf } from "../../dist/runner/task.js";

/** With any plug-ins loaded in this process. */
export const registryOf = async (options = {}) => (await createContainer(options, loadPlugins)).get(Registry);

const withRegistry =
  (make) =>
  async (input, options = {}, ...rest) =>
    make(await registryOf(options), input, options, ...rest);

export const setUp = withRegistry(setups.setUp);
export const runJob = withRegistry(runs.runJob);
export const auditJob = withRegistry(audits.auditJob);
export const proveJob = withRegistry(proofs.proveJob);
export const queueJob = withRegistry(queues.queueJob);
export const sweepJob = withRegistry(sweeps.sweepJob);
export const tournamentJob = withRegistry(tournaments.tournamentJob);
export const reproduceJob = async (options) => paper.reproduceJob(await registryOf(options), options);

export const dispatcher = await (await createContainer()).getAsync(Dispatcher);
export const perform = (unit) => resultOf(dispatcher, unit);

/** Performs a job's wanted units in this process, with units and entries passing through JSON as in a queue. */
export async function fold(job, isWanted = (_unit) => true) {
  const viaJson = (value) => JSON.parse(JSON.stringify(value));
  for (const unit of job.units())
    if (unit !== BARRIER && isWanted(unit)) job.accumulate(viaJson(await perform(viaJson(unit))), unit);
  return job.summary(true);
}
