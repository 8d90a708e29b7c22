import { parentPort, workerData } from "node:worker_threads";
import { failureAt, overdue, TICK_MS } from "../plugins/fault.js";
import { OVERDUE, SLOT, type Watch } from "./beacon.js";
import { killGroup, say } from "./last-words.js";

// A thread that goes on when the main one is stuck in a loop.

/** A promise that never settles is better reported by the main thread, so that is given the time to. */
const GRACE_MS = 500;

const { parent, beacon } = workerData as Watch;
const plugins: string[] = [];
/** For each plug-in, its latest call and how long it has been seen in that call. */
const seen: { serial: number; ms: number }[] = [];

parentPort?.on("message", (plugin: string) => plugins.push(plugin));

setInterval(() => {
  if (parent !== undefined && process.ppid !== parent) killGroup(process.pid);
  const { [SLOT.plugin]: index, [SLOT.serial]: serial, [SLOT.seconds]: seconds } = beacon;
  if (index < 0) return;
  if (seen[index]?.serial !== serial) seen[index] = { serial, ms: 0 };
  seen[index].ms += TICK_MS;
  if (seen[index].ms <= seconds * 1000 + GRACE_MS) return;
  seen[index].ms = -Infinity;
  const reason = `it ${overdue(seconds)}`;
  if (parent === undefined) return void interrupt(reason);
  const place = { plugin: plugins[index], episode: beacon[SLOT.episode], round: beacon[SLOT.round] };
  say({ failure: failureAt(place, reason) });
  killGroup(process.pid);
}, TICK_MS);

/** Only the main thread can set an exit status, and only the inspector can run code in it in the middle of a loop. */
async function interrupt(reason: string): Promise<void> {
  const { Session } = await import("node:inspector");
  const session = new Session();
  session.connectToMainThread();
  session.post("Runtime.evaluate", { expression: `process.emit("${OVERDUE}", ${JSON.stringify(reason)})` });
  session.disconnect();
}
