import { Registry } from "../../dist/arena/registry.js";
import { createContainer } from "../../dist/container.js";
import * as audits from "../../dist/experiments/audit/job.js";
import * as proofs from "../../dist/experiments/prove/job.js";
import * as paper from "../../dist/experiments/reproduce/job.js";
import * as runs from "../../dist/experiments/run/job.js";
import * as setups from "../../dist/experiments/setup.js";
import * as sweeps from "../../dist/experiments/sweep/job.js";
import * as tournaments from "../../dist/experiments/tournament/job.js";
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
export const sweepJob = withRegistry(sweeps.sweepJob);
export const tournamentJob = withRegistry(tournaments.tournamentJob);
export const reproduceJob = async (options) => paper.reproduceJob(await registryOf(options), options);

export const dispatcher = (await createContainer()).get(Dispatcher);
export const perform = (unit) => resultOf(dispatcher, unit);

/** Performs a job's wanted units in this process, with units and entries passing through JSON as in a queue. */
export async function fold(job, isWanted = (_unit) => true) {
  const viaJson = (value) => JSON.parse(JSON.stringify(value));
  for (const unit of job.units())
    if (unit !== BARRIER && isWanted(unit)) job.accumulate(viaJson(await perform(viaJson(unit))), unit);
  return job.summary(true);
}
