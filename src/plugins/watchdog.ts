import { parentPort, workerData } from "node:worker_threads";
import { killGroup, sendCrashReport } from "../runner/pool/crash-report.js";
import { failureAt, overdue, TICK_MS } from "./fault.js";
import { SLOT, type WatchdogData } from "./watchdog-state.js";

// A thread that goes on when the main one is stuck in a loop.

/** A promise that never settles is better reported by the main thread, so that is given the time to. */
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
  sendCrashReport({ failure: failureAt(place, `it ${overdue(seconds)}`) });
  killGroup(process.pid);
}, TICK_MS);
