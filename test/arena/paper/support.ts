import { createArena } from "../../../src/arena/container.js";
import { BARRIER } from "../../../src/arena/work/job.js";
import { perform } from "../../../src/arena/work/tasks.js";

/** Performs a job's wanted units in this process, with units and entries passing through JSON as in a queue. */
export async function fold(job, isWanted = (_unit) => true) {
  const arena = await createArena();
  const viaJson = (value) => JSON.parse(JSON.stringify(value));
  for (const unit of job.units()) {
    if (unit !== BARRIER && isWanted(unit)) job.absorb(viaJson(await perform(viaJson(unit), arena)));
  }
  return job.summary(true);
}
