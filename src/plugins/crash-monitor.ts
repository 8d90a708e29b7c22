import { Worker } from "node:worker_threads";
import { sendCrashReport } from "../runner/pool/crash-report.js";
import { messageOf } from "../support/errors.js";
import { describeFailure, describeSuspect } from "./fault.js";
import { type Call, currentCall, watchCalls } from "./supervisor.js";
import { SLOT, type WatchdogData } from "./watchdog-state.js";

/**
 * In a worker, reports the failures that no `catch` can see: endless loops, exits and stray errors. It also ends the
 * worker with `parent`. While `isTracing`, it reports every call, in case the worker is killed without warning.
 */
export function monitorCrashes(parent: number): { isTracing: boolean } {
  const monitor = { isTracing: false };
  const bytes = Object.keys(SLOT).length * Float64Array.BYTES_PER_ELEMENT;
  const shared = new Float64Array(new SharedArrayBuffer(bytes)).fill(-1);
  // The watchdog keeps the worker alive, so that it ends only together with its process group.
  const watchdog = new Worker(new URL("watchdog.js", import.meta.url), {
    workerData: { parent, shared } satisfies WatchdogData,
  });
  const plugins: string[] = [];
  let index = -1;
  let lastCall: Call | undefined;
  watchCalls((call) => {
    if (monitor.isTracing) sendCrashReport({ suspect: call && describeSuspect(call) });
    shared[SLOT.plugin] = -1;
    if (!call) return;
    if (call.plugin !== lastCall?.plugin) {
      if (!plugins.includes(call.plugin)) watchdog.postMessage(plugins[plugins.push(call.plugin) - 1]);
      index = plugins.indexOf(call.plugin);
    }
    lastCall = call;
    shared[SLOT.serial] = call.serial;
    shared[SLOT.seconds] = call.seconds;
    shared[SLOT.episode] = call.episode;
    shared[SLOT.round] = call.round;
    shared[SLOT.plugin] = index;
  });
  let reason: string | undefined;
  process.on("uncaughtExceptionMonitor", (error) => {
    reason = `an error was left uncaught: ${messageOf(error)}`;
  });
  process.prependListener("exit", (status) => {
    // A worker never exits of its own accord, so between calls a plug-in's timer is to blame.
    const call = currentCall() ?? lastCall;
    if (call)
      sendCrashReport({ failure: describeFailure(call, reason ?? `it called process.exit(${status})`) });
  });
  return monitor;
}
