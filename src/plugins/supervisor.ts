import { basename } from "node:path";
import { inspect } from "node:util";
import { createContext, Script } from "node:vm";
import { InputError, RunError } from "../support/errors.js";
import { Fault, overdue, type Place, TICK_MS } from "./fault.js";

/** One entry into a plug-in's code. */
export interface Call extends Place {
  serial: number;
  seconds: number;
  giveUp?(): string;
}

/** Innermost last. An entry with no call is the arena working for a strategy, which stops that one's clock. */
const running: { call?: Call }[] = [];
/** The synchronous call in progress. No other can start before it ends, so it needs no entry. */
let immediate: Call | undefined;
let serial = 0;
let watcher: ((call: Call | undefined) => void) | undefined;

export function currentCall(): Call | undefined {
  return immediate ?? (running.length > 0 ? running[running.length - 1].call : undefined);
}

/** If the call in progress runs out of time, `giveUp` tidies up, and returns advice for the message. */
export function whenOverdue(giveUp: () => string): void {
  const call = currentCall();
  if (call) call.giveUp = giveUp;
}

/** Tells `listener` whenever control passes into or out of a plug-in. It takes over the stopping of endless loops. */
export function watchCalls(listener: NonNullable<typeof watcher>): void {
  watcher = listener;
}

/** Gives the function that marks the end. */
function enter(call?: Call): () => void {
  const entry = { call };
  running.push(entry);
  watcher?.(call);
  return () => {
    if (running.at(-1) === entry) running.pop();
    else running.splice(running.indexOf(entry), 1);
    watcher?.(currentCall());
  };
}

/** Does work that a plug-in has asked the arena for, without counting it as the plug-in's time. */
export function untimedWork(work: () => unknown): unknown {
  const leave = enter();
  let result: unknown;
  try {
    result = work();
    return result instanceof Promise ? result.finally(leave) : result;
  } finally {
    if (!(result instanceof Promise)) leave();
  }
}

export interface Limits {
  seconds: number;
  /** Whether to stop endless loops where no watchdog does. It starts a thread for each call, so it has to be asked for. */
  interrupts: boolean;
  /** Where the plug-in's code is, to point at the line that threw. */
  file?: string;
}

/** Makes one plug-in's calls, each within the time limit. Whatever goes wrong becomes a Fault. */
export class Supervisor {
  constructor(
    readonly plugin: string,
    private readonly limits: Limits,
  ) {}

  /** For an answer that is due at once. */
  now<Given, T>(episode: number, round: number, act: (given: Given) => T, given: Given): T {
    immediate = this.callAt(episode, round);
    watcher?.(immediate);
    try {
      return this.interrupts ? interruptible(() => act(given), this.limits.seconds) : act(given);
    } catch (error) {
      throw this.faultOf(error);
    } finally {
      immediate = undefined;
      watcher?.(currentCall());
    }
  }

  /** For an answer that may be a promise. */
  async eventually<T>(episode: number, round: number, act: () => T | Promise<T>): Promise<T> {
    const call = this.callAt(episode, round);
    const leave = enter(call);
    let clock: NodeJS.Timeout | undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        let ticks = 0;
        clock = setInterval(() => {
          if (currentCall() === call && ++ticks * TICK_MS >= call.seconds * 1000)
            reject(this.lateness(call.giveUp?.()));
        }, TICK_MS);
        Promise.resolve(this.interrupts ? interruptible(act, this.limits.seconds) : act()).then(
          resolve,
          reject,
        );
      });
    } catch (error) {
      throw this.faultOf(error);
    } finally {
      clearInterval(clock);
      leave();
    }
  }

  private callAt(episode: number, round: number): Call {
    serial = (serial + 1) | 0;
    return { plugin: this.plugin, episode, round, serial, seconds: this.limits.seconds };
  }

  private get interrupts(): boolean {
    return this.limits.interrupts && !watcher;
  }

  private lateness(advice?: string): Fault {
    const message = `${this.plugin} ${overdue(this.limits.seconds)}${advice ? `. ${advice}` : ""}`;
    return new Fault("answers", message, { cause: TIMED_OUT });
  }

  private faultOf(error: unknown): Error {
    if (error instanceof Fault || error instanceof InputError || error instanceof RunError) return error;
    if ((error as NodeJS.ErrnoException | undefined)?.code === TIMED_OUT) return this.lateness();
    const thrown = error instanceof Error ? `${error.name}: ${error.message}` : inspect(error);
    const message = `${this.plugin} threw ${thrown.replace(/\.$/, "")}${lineOf(error, this.limits.file)}`;
    return new Fault("answers", message, { cause: error });
  }
}

/** Node's code for a script that was stopped, and the cause of every Fault that is about time. */
export const TIMED_OUT = "ERR_SCRIPT_EXECUTION_TIMEOUT";

let sandbox: { script: Script; context: { act?: () => unknown } } | undefined;

/** Only a script with a time-out can be stopped from within its own thread. */
function interruptible<T>(act: () => T, seconds: number): T {
  sandbox ??= { script: new Script("act()"), context: createContext() };
  sandbox.context.act = act;
  const timeout = Math.min(Math.ceil(seconds * 1000), 2 ** 31);
  return sandbox.script.runInContext(sandbox.context, { timeout, displayErrors: false });
}

/** Such as " (mine.ts:12)", if the error came by way of that file. */
export function lineOf(error: unknown, file: string | undefined): string {
  if (file === undefined || !(error instanceof Error)) return "";
  const line = error.stack?.split(`${file}:`)[1]?.match(/^\d+/);
  return line ? ` (${basename(file)}:${line[0]})` : "";
}
