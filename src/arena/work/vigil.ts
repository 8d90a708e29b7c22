import { Worker } from "node:worker_threads";
import { messageOf } from "../../market/errors.js";
import { failureAt } from "../plugins/fault.js";
import { type Call, currentCall, watchCalls } from "../plugins/supervisor.js";
import { OVERDUE, SLOT, type Watch } from "./beacon.js";

interface Vigil {
  /** In a worker, the process that it must not outlive. */
  parent?: number;
  onCall?(call: Call | undefined): void;
  /** Called as the process ends through a plug-in's fault. It must do its work synchronously. */
  onFailure(message: string): void;
}

/** Watches for the failures that no `catch` can see: endless loops, exits and stray errors. Each ends the process. */
export function keepVigil({ parent, onCall, onFailure }: Vigil): void {
  const bytes = Object.keys(SLOT).length * Float64Array.BYTES_PER_ELEMENT;
  const beacon = new Float64Array(new SharedArrayBuffer(bytes)).fill(-1);
  const watchdog = new Worker(new URL("watchdog.js", import.meta.url), {
    workerData: { parent, beacon } satisfies Watch,
  });
  // A worker is kept alive by its watchdog, so that it ends only together with its group.
  if (parent === undefined) watchdog.unref();
  const plugins: string[] = [];
  let lastCall: Call | undefined;

  watchCalls((call) => {
    onCall?.(call);
    beacon[SLOT.plugin] = -1;
    if (!call) return;
    lastCall = call;
    if (!plugins.includes(call.plugin)) {
      plugins.push(call.plugin);
      watchdog.postMessage(call.plugin);
    }
    beacon[SLOT.serial] = call.serial;
    beacon[SLOT.seconds] = call.seconds;
    beacon[SLOT.episode] = call.episode;
    beacon[SLOT.round] = call.round;
    beacon[SLOT.plugin] = plugins.indexOf(call.plugin);
  });

  let reason: string | undefined;
  process.on(OVERDUE, (text: string) => {
    reason = text;
    process.exit();
  });
  process.on("uncaughtExceptionMonitor", (error) => {
    reason = `an error was left uncaught: ${messageOf(error)}`;
  });
  // It goes first, since it knows whom to blame.
  process.prependListener("exit", (status) => {
    // A worker never exits of its own accord, so there a plug-in's timer is to blame too.
    const call = currentCall() ?? (parent === undefined && reason === undefined ? undefined : lastCall);
    if (call) onFailure(failureAt(call, reason ?? `it called process.exit(${status})`));
  });
}
