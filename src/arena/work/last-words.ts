import { writeSync } from "node:fs";
import type { Place } from "../plugins/fault.js";

/** The descriptor of a pipe that a worker can write to without its event loop. The parent keeps the last line. */
export const LAST_WORDS = 4;

/** Either why the worker is about to end, or where it is, in case it is killed without warning. */
export interface LastWords {
  failure?: string;
  place?: Place;
}

export function say(words: LastWords): void {
  try {
    writeSync(LAST_WORDS, `${JSON.stringify(words)}\n`);
  } catch {
    // The parent has gone.
  }
}

/** A worker leads a process group, so this also ends whatever its plug-ins have started. */
export function killGroup(leader: number): void {
  try {
    process.kill(process.platform === "win32" ? leader : -leader, "SIGKILL");
  } catch {
    // They have all ended already.
  }
}
