import type { Readable } from "node:stream";
import { plain } from "./text.js";

// What plug-ins print and what runners have to tell. It goes to standard error, unless a dashboard is drawn there.

type Listener = (line: string) => void;

/** A line with no end in sight is passed on at this length. */
const LONGEST_LINE = 10_000;
const COLOUR_CODE = /\p{Cc}\[[\d;]*m/gu;

export function printMessage(line: string): void {
  process.stderr.write(`${line}\n`);
}

let listener: Listener = printMessage;

/** One line, which a terminal can only display. */
export function notify(message: string): void {
  listener(plain(message));
}

/** Sends messages to `to` until the returned function is called. */
export function divertMessages(to: Listener): () => void {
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
