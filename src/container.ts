// The composition root. Nothing else knows which mechanisms, strategies, schedulers, tasks and runners there are.

import { Container, type ServiceIdentifier } from "inversify";
import { builtInStrategies } from "./agents/built-in.js";
import { Registry } from "./arena/registry.js";
import { LOCAL_RUNNER, PLUGINS, PROVENANCE } from "./commands/base/services.js";
import { loadCommands } from "./commands/table.js";
import { Models } from "./mechanisms/network/models.js";
import { builtInOneShots } from "./mechanisms/one-shot/built-in.js";
import { builtInSequentials } from "./mechanisms/sequential/built-in.js";
import { builtInWholeMechanisms } from "./mechanisms/whole/built-in.js";
import type { AnyDefinition } from "./plugins/definition.js";
import { describePlugins, describeTask } from "./plugins/describe.js";
import { type Extensions, hasObjects } from "./plugins/extensions.js";
import { provenanceOf } from "./plugins/fingerprint.js";
import { guard } from "./plugins/guard.js";
import { loadPlugins, type Plugin } from "./plugins/load.js";
import { builtInAttacks } from "./queue/attacks.js";
import { builtInSchedulers } from "./queue/schedulers.js";
import { Dispatcher } from "./runner/dispatcher.js";
import { Executor, type OpenRunner, type WorkOptions, warn } from "./runner/executor.js";
import { InlineRunner } from "./runner/pool/inline.js";
import { Pool } from "./runner/pool/pool.js";
import type { Runner, Task } from "./runner/task.js";
import { InputError } from "./support/errors.js";

const RUNNER: ServiceIdentifier<OpenRunner> = Symbol("runner");

type ContainerOptions = Extensions<AnyDefinition> & Pick<WorkOptions, "redis">;

/** A worker gives `pluginsOf`, since it has to load the plug-ins' code itself. */
export async function createContainer(
  options: ContainerOptions = {},
  pluginsOf: (extensions: Extensions<AnyDefinition>) => Promise<Plugin[]> = withoutFileCode,
): Promise<Container> {
  const container = new Container({ defaultScope: "Singleton" });
  container.bind(PLUGINS).toConstantValue(await pluginsOf(options));
  container.bind(Models).toResolvedValue(() => new Models(options.model));
  bindDefinitions(container);
  bindDispatcher(container);
  bindRunners(container, options);
  return container;
}

function withoutFileCode(extensions: Extensions<AnyDefinition>): Promise<Plugin[]> {
  const hasOnlyFiles = extensions.plugins?.length && !hasObjects(extensions);
  return hasOnlyFiles ? describePlugins(poolFor(extensions, 1)) : loadPlugins(extensions);
}

function poolFor({ plugins, externals, timeout, model }: Extensions<AnyDefinition>, width: number): Runner {
  return new Pool({ plugins, externals, timeout, model }, width);
}

function all(serviceIdentifier: string): { serviceIdentifier: string; isMultiple: true } {
  return { serviceIdentifier, isMultiple: true };
}

/** Plug-ins written for the first release may use these names, so a plug-in takes the place of such a built-in. */
const REPLACEABLE = ["quota", "drf", "fair-share", "karma", "lending", "bank"];

/** Built-ins and plug-ins are bound alike. */
function bindDefinitions(container: Container): void {
  const idOf = ({ kind, name }: AnyDefinition): string => `${kind}/${name}`;
  const plugins = container.get(PLUGINS).map(guard);
  const builtIns = [
    ...builtInOneShots(container.get(Models)),
    ...builtInSequentials,
    ...builtInWholeMechanisms,
    ...builtInStrategies,
    ...builtInSchedulers,
    ...builtInAttacks,
  ].filter((builtIn) => !REPLACEABLE.includes(builtIn.name) || !plugins.map(idOf).includes(idOf(builtIn)));
  for (const definition of [...builtIns, ...plugins]) {
    if (container.isBound(idOf(definition)))
      throw new InputError(
        `There is already ${definition.kind === "attack" ? "an" : "a"} ${definition.kind} named "${definition.name}". Rename the plug-in's.`,
      );
    container.bind(idOf(definition)).toConstantValue(definition);
    container.bind(definition.kind).toService(idOf(definition));
  }
  container
    .bind(Registry)
    .toResolvedValue(
      (...parts: ConstructorParameters<typeof Registry>) => new Registry(...parts),
      [
        all("one-shot"),
        all("sequential"),
        all("mechanism"),
        all("strategy"),
        all("scheduler"),
        all("attack"),
      ],
    );
}

/** Only a process that performs units loads their code, so the dispatcher is resolved asynchronously. */
function bindDispatcher(container: Container): void {
  container
    .bind(Dispatcher)
    .toResolvedValue(
      async (registry: Registry, plugins: Plugin[]) => new Dispatcher(await loadTasks(plugins), registry),
      [Registry, PLUGINS],
    );
}

async function loadTasks(plugins: Plugin[]): Promise<Task[]> {
  const ofCommands = await Promise.all((await loadCommands()).map(([, command]) => command.tasks?.() ?? []));
  const { solveTask } = await import("./commands/solve/task.js");
  const { checkTask } = await import("./plugins/check/check.js");
  return [...ofCommands.flat(), solveTask, describeTask(plugins), checkTask(plugins)];
}

function bindRunners(container: Container, options: ContainerOptions): void {
  const { redis } = options;
  container.bind(PROVENANCE).toConstantValue(() => provenanceOf(options));
  container
    .bind(LOCAL_RUNNER)
    .toConstantValue(async (width) =>
      hasObjects(options) ? new InlineRunner(await container.getAsync(Dispatcher)) : poolFor(options, width),
    );
  if (redis === undefined) container.bind(RUNNER).toService(LOCAL_RUNNER);
  else container.bind(RUNNER).toConstantValue(() => openRedis(redis, options));
  container
    .bind(Executor)
    .toResolvedValue(
      (...parts: ConstructorParameters<typeof Executor>) => new Executor(...parts),
      [RUNNER, PROVENANCE],
    );
}

async function openRedis(
  redis: NonNullable<WorkOptions["redis"]>,
  extensions: Extensions<AnyDefinition>,
): Promise<Runner> {
  if (hasObjects(extensions))
    throw new InputError(
      "A plug-in given as an object cannot reach other machines. Give the path of its file.",
    );
  const { RedisRunner } = await import("./runner/redis/runner.js");
  const { url, notify } = typeof redis === "string" ? { url: redis, notify: warn } : redis;
  return RedisRunner.open(url, provenanceOf(extensions).fingerprint, notify);
}
