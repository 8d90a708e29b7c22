// What commands take from the container, besides the classes that it binds.

import type { Container, ServiceIdentifier } from "inversify";
import type { Plugin } from "../../plugins/load.js";
import type { OpenRunner } from "../../runner/executor.js";
import type { Provenance } from "../../runner/log/same-run.js";
import type { Runner } from "../../runner/task.js";

export const PLUGINS: ServiceIdentifier<Plugin[]> = Symbol("plug-ins");
export const PROVENANCE: ServiceIdentifier<() => Provenance> = Symbol("provenance");
export const LOCAL_RUNNER: ServiceIdentifier<OpenRunner> = Symbol("local runner");

/** Lends one worker, for work that is too short to be a job. */
export async function withWorker<Result>(
  container: Container,
  use: (runner: Runner) => Promise<Result>,
): Promise<Result> {
  const runner = await container.get(LOCAL_RUNNER)(1);
  return use(runner).finally(() => runner.close());
}
