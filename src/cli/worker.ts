import type { Command } from "commander";
import { notify } from "../support/messages.js";
import { defaultJobs } from "../support/parallelism.js";
import { Interrupted, onInterrupt } from "./exit.js";
import { type ExtensionFlags, extensionsOf, withExtensionFlags } from "./extension-flags.js";
import { positiveInteger } from "./values.js";

interface WorkerFlags extends ExtensionFlags {
  redis: string;
  jobs?: number;
}

export function addWorker(program: Command): void {
  const command = program
    .command("worker")
    .description("serve runs that are spread over machines with --redis")
    .requiredOption("--redis <url>", "the server, such as redis://host:6379")
    .option(
      "--jobs <count>",
      "units to work on at once (default: one for each usable core)",
      positiveInteger,
    );
  withExtensionFlags(command).action(work);
}

async function work(flags: WorkerFlags): Promise<void> {
  const stop = new AbortController();
  // A second signal ends the worker at once.
  const stopListening = onInterrupt(() => {
    stopListening();
    stop.abort();
  });
  const { serve } = await import("../runner/redis/serve.js");
  const { createContainer, LOCAL_RUNNER, PROVENANCE } = await import("../container.js");
  const { Dispatcher } = await import("../runner/dispatcher.js");
  const { redis: url, jobs = defaultJobs() } = flags;
  const container = await createContainer(extensionsOf(flags));
  await serve({
    url,
    jobs,
    dispatcher: container.get(Dispatcher),
    openRunner: container.get(LOCAL_RUNNER),
    fingerprint: () => container.get(PROVENANCE)().fingerprint,
    notify,
    signal: stop.signal,
  });
  throw new Interrupted();
}
