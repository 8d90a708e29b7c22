import type { Readable } from "node:stream";
import { plain } from "./text.js";

// Messages are what plug-ins print and what runners report. They go to standard error, unless a dashboard takes them.

type LineSink = (line: string) => void;

/** A line with no end in sight is passed on at this length. */
const LONGEST_LINE = 10_000;
const COLOUR_CODE = /\p{Cc}\[[\d;]*m/gu;

export function printMessage(line: string): void {
  process.stderr.write(`${line}\n`);
}

let listener: LineSink = printMessage;

/** Sends a message, as one line with no control characters. */
export function notify(message: string): void {
  listener(plain(message));
}

/** Sends messages to `to` until the returned function is called. */
export function divertMessages(to: LineSink): () => void {
  listener = to;
  return () => {
    listener = printMessage;
  };
}

/** Passes on another process's output line by line, so that two processes never mix within a line. */
export function relayLines(output: Readable): void {
  const relay = (line: string): void => notify(line.replace(COLOUR_CODE, ""));
  let unfinished = "";
  output.setEncoding("utf8").on("data", (text: string) => {
    const lines = (unfinished + text).split(/\r?\n|\r(?!$)/);
    unfinished = lines[lines.length - 1].length < LONGEST_LINE ? (lines.pop() ?? "") : "";
    lines.forEach(relay);
  });
  output.on("close", () => unfinished && relay(unfinished));
}
