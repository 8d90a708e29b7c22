import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** On a large machine V8 lets garbage grow to three times the live data, which a long episode makes gigabytes. */
export function limitHeapGrowth(): void {
  setFlagsFromString("--heap-growing-percent=25");
}

/** V8 frees memory only as it needs more. A process that has read a huge file, and then waits, would keep it all. */
export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}
