import { createReadStream } from "node:fs";
import { cannotRead, InputError } from "../../support/errors.js";
import { HEADER_START } from "../../support/files.js";
import { isRecord, recordOf } from "../../support/json.js";

export const LOG_VERSION = 1;

export interface Header {
  type: "header";
  version: number;
  command: string;
  settings: unknown;
  fingerprint?: unknown;
  /** The flags of the plug-ins and model, to be shown and never run. A resumed run may have others. */
  extensions?: unknown;
}

interface FinishedLog {
  command: string;
  settings: unknown;
  fingerprint?: unknown;
  extensions?: unknown;
  summary: unknown;
}

export interface Line {
  text: string;
  /** Counted from 1. */
  number: number;
  /** The offset of the next line's first byte. Undefined if this one has no line end, as when it is torn. */
  end?: number;
}

const NEWLINE = 0x0a;
const BRACE = 0x7b;

/** What a finished run was asked and what it found, in constant memory however long its log is. */
export async function readFinishedLog(file: string): Promise<FinishedLog> {
  let header: Header | undefined;
  let last = "";
  for await (const { text, number } of linesOf(file)) {
    if (header && text.startsWith(HEADER_START))
      throw new InputError(`${file} holds more than one log. Split it before line ${number}.`);
    header ??= headerOf(file, text);
    if (text.trim() !== "") last = text;
  }
  if (!header) throw noLog(file);
  const { type, summary } = recordOf(last);
  if (type !== "summary" || !isRecord(summary)) {
    throw new InputError(
      `${file} is the log of a run that has not finished. Add --resume to the command that began it.`,
    );
  }
  const { command, settings, fingerprint, extensions } = header;
  return { command, settings, fingerprint, extensions, summary };
}

export function headerOf(file: string, text: string): Header {
  const header = recordOf(text);
  const { type, version, command, settings } = header;
  if (type !== "header" || typeof version !== "number") throw noLog(file);
  if (version > LOG_VERSION) {
    throw new InputError(
      `${file} is a log of version ${version}, and this sama-arena reads version ${LOG_VERSION}. Upgrade sama-arena.`,
    );
  }
  if (version !== LOG_VERSION || typeof command !== "string" || !isRecord(settings)) throw noLog(file);
  return { ...header, type, version, command, settings };
}

export async function* linesOf(file: string): AsyncGenerator<Line> {
  let pieces: Buffer[] = [];
  let [offset, number] = [0, 0];
  const take = (): string => {
    const text = (pieces.length === 1 ? pieces[0] : Buffer.concat(pieces)).toString();
    pieces = [];
    return text.endsWith("\r") ? text.slice(0, -1) : text;
  };
  for await (const chunk of chunksOf(file)) {
    // A file of another kind may have no line end for gigabytes.
    if (offset === 0 && chunk[0] !== BRACE) throw noLog(file);
    let start = 0;
    for (let stop = chunk.indexOf(NEWLINE); stop >= 0; stop = chunk.indexOf(NEWLINE, start)) {
      pieces.push(chunk.subarray(start, stop));
      start = stop + 1;
      yield { text: take(), number: ++number, end: offset + start };
    }
    if (start < chunk.length) pieces.push(chunk.subarray(start));
    offset += chunk.length;
  }
  if (pieces.length > 0) yield { text: take(), number: number + 1 };
}

async function* chunksOf(file: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(file);
  } catch (cause) {
    throw cannotRead(file, cause, "Give a file that --log wrote.");
  }
}

function noLog(file: string): InputError {
  return new InputError(`${file} is not a sama-arena log. Give a file that --log wrote.`);
}
