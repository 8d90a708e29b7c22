// The composition root. Nothing else knows which mechanisms, strategies, tasks and runners there are.

import { Container, type ServiceIdentifier } from "inversify";
import { builtInStrategies } from "./agents/built-in.js";
import { Registry } from "./arena/registry.js";
import { huntTask } from "./commands/audit/hunt.js";
import { replayTask } from "./commands/audit/replay-task.js";
import { auditTask } from "./commands/audit/task.js";
import { witnessTask } from "./commands/audit/witness-task.js";
import { proveTask } from "./commands/prove/task.js";
import { paperTasks } from "./commands/reproduce/job.js";
import { runTask } from "./commands/run/task.js";
import { solveTask } from "./commands/solve/task.js";
import { sweepTask } from "./commands/sweep/task.js";
import { mixtureTask } from "./commands/tournament/mixture-task.js";
import { tournamentTask } from "./commands/tournament/task.js";
import { Models } from "./mechanisms/network/models.js";
import { builtInOneShots } from "./mechanisms/one-shot/built-in.js";
import { builtInSequentials } from "./mechanisms/sequential/built-in.js";
import { builtInWholeMechanisms } from "./mechanisms/whole/built-in.js";
import { checkTask } from "./plugins/check/check.js";
import type { Definition } from "./plugins/definition.js";
import { describePlugins, describeTask } from "./plugins/describe.js";
import { type Extensions, hasObjects } from "./plugins/extensions.js";
import { provenanceOf } from "./plugins/fingerprint.js";
import { guard } from "./plugins/guard.js";
import { loadPlugins, type Plugin } from "./plugins/load.js";
import { Dispatcher } from "./runner/dispatcher.js";
import { Executor, type OpenRunner, type WorkOptions, warn } from "./runner/executor.js";
import type { Provenance } from "./runner/log/same-run.js";
import { InlineRunner } from "./runner/pool/inline.js";
import { Pool } from "./runner/pool/pool.js";
import type { Runner, Task } from "./runner/task.js";
import { InputError } from "./support/errors.js";

const TASKS: Task[] = [
  runTask,
  auditTask,
  huntTask,
  witnessTask,
  replayTask,
  solveTask,
  proveTask,
  tournamentTask,
  mixtureTask,
  sweepTask,
  ...paperTasks,
];

export const PLUGINS: ServiceIdentifier<Plugin[]> = Symbol("plug-ins");
export const PROVENANCE: ServiceIdentifier<() => Provenance> = Symbol("provenance");
export const LOCAL_RUNNER: ServiceIdentifier<OpenRunner> = Symbol("local runner");
const RUNNER: ServiceIdentifier<OpenRunner> = Symbol("runner");
const TASK = "task";

type Options = Extensions & Pick<WorkOptions, "redis">;

/** A worker gives `pluginsOf`, since it has to load the plug-ins' code itself. */
export async function createContainer(
  options: Options = {},
  pluginsOf: (extensions: Extensions) => Promise<Plugin[]> = withoutFileCode,
): Promise<Container> {
  const container = new Container({ defaultScope: "Singleton" });
  container.bind(PLUGINS).toConstantValue(await pluginsOf(options));
  container.bind(Models).toResolvedValue(() => new Models(options.model));
  bindDefinitions(container);
  bindTasks(container);
  bindRunners(container, options);
  return container;
}

function withoutFileCode(extensions: Extensions): Promise<Plugin[]> {
  const hasOnlyFiles = extensions.plugins?.length && !hasObjects(extensions);
  return hasOnlyFiles ? describePlugins(poolFor(extensions, 1)) : loadPlugins(extensions);
}

function poolFor({ plugins, externals, timeout, model }: Extensions, width: number): Runner {
  return new Pool({ plugins, externals, timeout, model }, width);
}

function all(serviceIdentifier: string): { serviceIdentifier: string; isMultiple: true } {
  return { serviceIdentifier, isMultiple: true };
}

/** Plug-ins written for the first release may use these names, so a plug-in takes the place of such a built-in. */
const REPLACEABLE = ["quota", "drf", "fair-share", "karma", "lending", "bank"];

/** Built-ins and plug-ins are bound alike. */
function bindDefinitions(container: Container): void {
  const idOf = ({ kind, name }: Definition): string => `${kind}/${name}`;
  const plugins = container.get(PLUGINS).map(guard);
  const builtIns = [
    ...builtInOneShots(container.get(Models)),
    ...builtInSequentials,
    ...builtInWholeMechanisms,
    ...builtInStrategies,
  ].filter((builtIn) => !REPLACEABLE.includes(builtIn.name) || !plugins.map(idOf).includes(idOf(builtIn)));
  for (const definition of [...builtIns, ...plugins]) {
    if (container.isBound(idOf(definition)))
      throw new InputError(
        `There is already a ${definition.kind} named "${definition.name}". Rename the plug-in's.`,
      );
    container.bind(idOf(definition)).toConstantValue(definition);
    container.bind(definition.kind).toService(idOf(definition));
  }
  container
    .bind(Registry)
    .toResolvedValue(
      (...parts: ConstructorParameters<typeof Registry>) => new Registry(...parts),
      [all("one-shot"), all("sequential"), all("mechanism"), all("strategy")],
    );
}

function bindTasks(container: Container): void {
  for (const task of TASKS) container.bind(TASK).toConstantValue(task);
  for (const taskFor of [describeTask, checkTask]) container.bind(TASK).toResolvedValue(taskFor, [PLUGINS]);
  container
    .bind(Dispatcher)
    .toResolvedValue(
      (tasks: Task[], registry: Registry) => new Dispatcher(tasks, registry),
      [all(TASK), Registry],
    );
}

function bindRunners(container: Container, options: Options): void {
  const { redis } = options;
  container.bind(PROVENANCE).toConstantValue(() => provenanceOf(options));
  const local = container.bind(LOCAL_RUNNER);
  if (!hasObjects(options)) local.toConstantValue(async (width) => poolFor(options, width));
  else
    local.toResolvedValue((dispatcher: Dispatcher) => async () => new InlineRunner(dispatcher), [Dispatcher]);
  if (redis === undefined) container.bind(RUNNER).toService(LOCAL_RUNNER);
  else container.bind(RUNNER).toConstantValue(() => openRedis(redis, options));
  container
    .bind(Executor)
    .toResolvedValue(
      (...parts: ConstructorParameters<typeof Executor>) => new Executor(...parts),
      [RUNNER, PROVENANCE],
    );
}

async function openRedis(redis: NonNullable<WorkOptions["redis"]>, extensions: Extensions): Promise<Runner> {
  if (hasObjects(extensions))
    throw new InputError(
      "A plug-in given as an object cannot reach other machines. Give the path of its file.",
    );
  const { RedisRunner } = await import("./runner/redis/runner.js");
  const { url, notify } = typeof redis === "string" ? { url: redis, notify: warn } : redis;
  return RedisRunner.open(url, provenanceOf(extensions).fingerprint, notify);
}
