import { setFlagsFromString } from "node:v8";

/** On a large machine V8 lets garbage grow to three times the live data, which a long episode makes gigabytes. */
export function limitHeapGrowth(): void {
  setFlagsFromString("--heap-growing-percent=25");
}
