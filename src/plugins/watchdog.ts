import { parentPort, workerData } from "node:worker_threads";
import { killGroup, sendCrashReport } from "../runner/pool/crash-report.js";
import { describeFailure, describeOverdue, TICK_MS } from "./fault.js";
import { SLOT, type WatchdogData } from "./watchdog-state.js";

// A worker's watchdog thread. It ends the worker if a plug-in hangs the main thread, or if the parent has gone.

/** The main thread gives a better message for a promise that never settles, so it gets this long to do so first. */
const GRACE_MS = 500;

const { parent, shared } = workerData as WatchdogData;
const plugins: string[] = [];
/** For each plug-in, its latest call and how long it has been seen in that call. */
const seen: { serial: number; ms: number }[] = [];

parentPort?.on("message", (plugin: string) => plugins.push(plugin));

setInterval(() => {
  if (process.ppid !== parent) killGroup(process.pid);
  const { [SLOT.plugin]: index, [SLOT.serial]: serial, [SLOT.seconds]: seconds } = shared;
  if (index < 0) return;
  if (seen[index]?.serial !== serial) seen[index] = { serial, ms: 0 };
  seen[index].ms += TICK_MS;
  if (seen[index].ms <= seconds * 1000 + GRACE_MS) return;

  const place = { plugin: plugins[index], episode: shared[SLOT.episode], round: shared[SLOT.round] };
  sendCrashReport({ failure: describeFailure(place, `it ${describeOverdue(seconds)}`) });
  killGroup(process.pid);
}, TICK_MS);
