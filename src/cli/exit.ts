import { writeSync } from "node:fs";
import { messageOf } from "../support/errors.js";
import { plainLines } from "../support/text.js";

export const EXIT = { done: 0, refuted: 1, badInput: 2, broken: 3, interrupted: 130 } as const;

/** The user stopped the command, and has been told how far it got. */
export class Interrupted extends Error {}

/** Calls `stop` on each signal that asks a command to end, until the returned function is called. */
export function onInterrupt(stop: () => void): () => void {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];
  for (const signal of signals) process.on(signal, stop);
  return () => {
    for (const signal of signals) process.off(signal, stop);
  };
}

/** Kept apart from `process.exitCode`, which Node sets too. */
let status: number = EXIT.done;
let isSettled = false;

/** A run that has failed stays so, whatever its remaining results show. */
export function setStatus(value: number): void {
  if (status === EXIT.broken) return;
  status = value;
  process.exitCode = value;
}

/** Makes the status final, so that the process may end. */
export function settle(): void {
  isSettled = true;
}

/** For a process that is about to end. Only the first failure is told. */
export function fail(message: string, value: number = EXIT.broken): void {
  if (isSettled) return;
  setStatus(value);
  settle();
  try {
    writeSync(process.stderr.fd, `error: ${plainLines(message)}\n`);
  } catch {
    // The status has to be set even if nobody is reading.
  }
}

/** Node ends a crash with status 1, which would pass for a failed claim. Here any unplanned end is a failed run. */
export function guardStatus(): void {
  let crash: string | undefined;
  process.on("uncaughtException", (error) => {
    crash = `An error was left uncaught: ${messageOf(error)}`;
    process.exit();
  });
  process.on("exit", (code) => {
    fail(crash ?? `The command was cut short with status ${code}.`);
    process.exitCode = status;
  });
}
