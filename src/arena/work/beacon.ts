/** Where each fact about the plug-in call in progress stands in the beacon. With no call, `plugin` is -1. */
export const SLOT = { plugin: 0, serial: 1, seconds: 2, episode: 3, round: 4 };

/** What a watchdog thread is started with. */
export interface Watch {
  parent?: number;
  /** Shared memory, which the main thread writes and the watchdog reads. */
  beacon: Float64Array;
}

/** The event that a watchdog raises on `process`, in the main thread, to have it exit. */
export const OVERDUE = "sama-arena:overdue";
