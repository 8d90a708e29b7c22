// A child process of the pool. Its arguments are the parent's process id and the extensions.

import type { Container } from "inversify";
import { createContainer } from "./container.js";
import { monitorCrashes } from "./plugins/crash-monitor.js";
import { loadPlugins } from "./plugins/load.js";
import { Dispatcher } from "./runner/dispatcher.js";
import { serveParent } from "./runner/pool/serve.js";
import { limitHeapGrowth } from "./support/heap.js";

limitHeapGrowth();

const [parent, extensions] = process.argv.slice(2);
const monitor = monitorCrashes(Number(parent));
let container: Promise<Container> | undefined;

// Plug-ins are loaded with the first order, so that a failure to load them is its answer.
serveParent(async ({ traced }) => {
  monitor.isTracing = traced;
  container ??= createContainer(JSON.parse(extensions), loadPlugins);
  return (await container).getAsync(Dispatcher);
});
