/** Where each fact about the plug-in call in progress stands in the shared memory. With no call, `plugin` is -1. */
export const SLOT = { plugin: 0, serial: 1, seconds: 2, episode: 3, round: 4 };

/** What a watchdog thread is started with. */
export interface WatchdogData {
  /** The process that the worker must not outlive. */
  parent: number;
  /** Shared memory, which the main thread writes and the watchdog reads. */
  shared: Float64Array;
}
