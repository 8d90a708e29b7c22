import { basename } from "node:path";
import { inspect } from "node:util";
import { createContext, Script } from "node:vm";
import { InputError, RunError } from "../support/errors.js";
import { describeOverdue, Fault, type Place, TICK_MS } from "./fault.js";

/** One entry into a plug-in's code. */
export interface Call extends Place {
  serial: number;
  seconds: number;
  giveUp?(): string;
}

/** The calls in progress, innermost last. An empty entry is work that the arena does for a strategy, whose clock it stops. */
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

/** Tells `listener` whenever control passes into or out of a plug-in. The listener then has to stop endless loops. */
export function watchCalls(listener: NonNullable<typeof watcher>): void {
  watcher = listener;
}

/** Marks the start of a call, and returns the function that marks its end. */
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

export interface CallLimits {
  seconds: number;
  /** Whether to stop endless loops if there is no watchdog. That starts a thread for each call, so it is off by default. */
  interrupts: boolean;
  /** The plug-in's file, so that a message can point at the line that threw. */
  file?: string;
}

/** Makes one plug-in's calls in one episode, each within the time limit. Whatever goes wrong becomes a Fault. */
export class Supervisor {
  /** The latest call. A search makes millions of them, so the object is reused. */
  private readonly call: Call;

  constructor(
    readonly plugin: string,
    readonly episode: number,
    private readonly limits: CallLimits,
  ) {
    this.call = { plugin, episode, round: 0, serial: 0, seconds: limits.seconds };
  }

  /** Makes a call whose answer is due at once. */
  callNow<Given, T>(round: number, act: (given: Given) => T, given: Given): T {
    immediate = this.callAt(round);
    watcher?.(immediate);
    try {
      return this.interrupts ? interruptible(act.bind(undefined, given), this.limits.seconds) : act(given);
    } catch (error) {
      throw this.faultOf(error);
    } finally {
      immediate = undefined;
      watcher?.(currentCall());
    }
  }

  /** Makes a call whose answer may be a promise. */
  async callAsync<T>(round: number, act: () => T | Promise<T>): Promise<T> {
    const call: Call = { ...this.callAt(round), giveUp: undefined };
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

  private callAt(round: number): Call {
    serial = (serial + 1) | 0;
    this.call.round = round;
    this.call.serial = serial;
    return this.call;
  }

  private get interrupts(): boolean {
    return this.limits.interrupts && !watcher;
  }

  private lateness(advice?: string): Fault {
    const message = `${this.plugin} ${describeOverdue(this.limits.seconds)}${advice ? `. ${advice}` : ""}`;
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

/** Runs `act` inside a script with a time-out, which is the only way for a thread to stop its own endless loop. */
function interruptible<T>(act: () => T, seconds: number): T {
  sandbox ??= { script: new Script("act()"), context: createContext() };
  sandbox.context.act = act;
  const timeout = Math.min(Math.ceil(seconds * 1000), 2 ** 31);
  return sandbox.script.runInContext(sandbox.context, { timeout, displayErrors: false });
}

/** Names the line of `file` that is in the error's stack, as in " (mine.ts:12)". */
export function lineOf(error: unknown, file: string | undefined): string {
  if (file === undefined || !(error instanceof Error)) return "";
  const line = error.stack?.split(`${file}:`)[1]?.match(/^\d+/);
  return line ? ` (${basename(file)}:${line[0]})` : "";
}
