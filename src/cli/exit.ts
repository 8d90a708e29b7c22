import { writeSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { messageOf } from "../support/errors.js";
import { plainLines } from "../support/text.js";

export const EXIT = { done: 0, refuted: 1, badInput: 2, broken: 3, interrupted: 130 } as const;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];
let interrupt = endAtOnce;
const onSignal = (): void => interrupt();

function endAtOnce(): void {
  setStatus(EXIT.interrupted);
  settle();
  process.exit();
}

/** Until the returned function is called, a signal that asks the command to end calls `stop` instead. */
export function onInterrupt(stop: () => void): () => void {
  interrupt = stop;
  return () => {
    interrupt = endAtOnce;
  };
}

/** While input is read, a signal kills outright. A listener would have to wait for a large trace or a silent pipe. */
export async function readKillably<Input>(read: () => Promise<Input>): Promise<Input> {
  // A signal that has already come is heard within two turns of the event loop, and would otherwise be lost.
  await setImmediate();
  await setImmediate();
  for (const signal of SIGNALS) process.off(signal, onSignal);
  try {
    return await read();
  } finally {
    for (const signal of SIGNALS) process.on(signal, onSignal);
  }
}

/** Kept apart from `process.exitCode`, which Node sets too. */
let status: number = EXIT.done;
let isSettled = false;

/** A run that has failed stays so, whatever its remaining results show. */
export function setStatus(value: number): void {
  if (isSettled || status === EXIT.broken) return;
  status = value;
  process.exitCode = value;
}

/** Makes the status final, so that the process may end. */
export function settle(): void {
  isSettled = true;
}

/** Tells of a failure, and makes its status final. Only the first is told. */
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

/** Node ends a crash with status 1, which would pass for a failed claim. Here any unplanned end is a failed run, and a signal an interruption. */
export function guardStatus(): void {
  let crash: string | undefined;
  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.on("uncaughtException", (error) => {
    crash = `An error was left uncaught: ${messageOf(error)}`;
    process.exit();
  });
  process.on("exit", (code) => {
    fail(crash ?? `The command was cut short with status ${code}.`);
    process.exitCode = status;
  });
}
