import { placeName } from "../mechanisms/mechanism.js";

/** What every mechanism and strategy has to do. */
export const LAWS = {
  answers: "it answers in time, in the right shape, and neither throws nor dies",
  finite: "every number that it gives is finite",
  feasible: "it gives nobody less than 0 or more than they asked for, and keeps within the budget",
  repeatable: "the same input gives the same answer, whatever was asked before",
  untouched: "it leaves its inputs as they were",
};

export type Law = keyof typeof LAWS;

/** A plug-in broke a law. Whoever called it adds the episode and the round. */
export class Fault extends Error {
  constructor(
    readonly law: Law,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Stands for the episode of a scheduler or an attack, since a queue has none. */
export const IN_QUEUE = -2;

/** Where a plug-in was called. An episode of -1 stands for the loading of its file. */
export interface Place {
  plugin: string;
  episode: number;
  round: number;
}

export function describeSuspect({ plugin, episode, round }: Place): string {
  if (episode === IN_QUEUE) return `Plug-in ${plugin} failed while the queue was played`;
  return `Plug-in ${plugin} failed ${episode < 0 ? "while it was being loaded" : `in ${placeName(episode, round)}`}`;
}

export function describeFailure(place: Place, reason: string): string {
  return `${describeSuspect(place)}: ${reason}.`;
}

/** Clocks count ticks rather than read the time, so that a suspended process is not taken for a hung one. */
export const TICK_MS = 50;

export function describeOverdue(seconds: number): string {
  return `gave no answer within ${seconds} s. If it is only slow, raise --timeout`;
}
