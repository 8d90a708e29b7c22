export const EXIT = { done: 0, refuted: 1, badInput: 2, broken: 3, interrupted: 130 } as const;

/** The user stopped the command, and has been told how far it got. */
export class Interrupted extends Error {}
