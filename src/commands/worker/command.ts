import { notify } from "../../support/messages.js";
import { defineCommand } from "../base/command.js";
import { positiveInteger, required, valued } from "../base/flag.js";
import { LOCAL_RUNNER, PROVENANCE } from "../base/services.js";
import { EXTENSION_FLAGS, extensionsOf } from "../base/work-flags.js";

export default defineCommand({
  description: "serve runs that are spread over machines with --redis",
  flags: {
    redis: required(valued("url", "the server, such as redis://host:6379")),
    jobs: valued("count", "units to work on at once (default: one for each usable core)", positiveInteger),
    ...EXTENSION_FLAGS,
  },
  async action(_, flags, host) {
    const stop = new AbortController();
    // A second signal ends the worker at once.
    const stopListening = host.onInterrupt(() => {
      stopListening();
      stop.abort();
    });
    const { serve } = await import("../../runner/redis/serve.js");
    const { Dispatcher } = await import("../../runner/dispatcher.js");
    const { defaultJobs } = await import("../../support/parallelism.js");
    const container = await host.container(extensionsOf(flags));
    await serve({
      url: flags.redis,
      jobs: flags.jobs ?? defaultJobs(),
      dispatcher: await container.getAsync(Dispatcher),
      openRunner: container.get(LOCAL_RUNNER),
      fingerprint: () => container.get(PROVENANCE)().fingerprint,
      notify,
      signal: stop.signal,
    });
    return "interrupted";
  },
});
