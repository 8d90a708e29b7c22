import { createReadStream, statSync } from "node:fs";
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

interface Outline {
  command: string;
  settings: unknown;
  fingerprint?: unknown;
  extensions?: unknown;
  /** Undefined if the run has not finished. */
  summary: unknown;
}

interface LogLine {
  text: string;
  /** Counted from 1. */
  number: number;
  /** The offset of the next line's first byte. Undefined if this one has no line end, as when it is torn. */
  end?: number;
}

const NEWLINE = 0x0a;
const BRACE = 0x7b;

/** What a run was asked and what it found, in constant memory however long its log is. */
export async function readOutline(file: string): Promise<Outline> {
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
  const { command, settings, fingerprint, extensions } = header;
  const isFinished = type === "summary" && isRecord(summary);
  return { command, settings, fingerprint, extensions, summary: isFinished ? summary : undefined };
}

/** Undefined unless the file is a log. Whoever opens it says why not. */
export async function readHeader(file: string): Promise<Header | undefined> {
  try {
    // Reading a pipe would wait for ever.
    if (statSync(file).isFile()) for await (const { text } of linesOf(file)) return headerOf(file, text);
    return undefined;
  } catch {
    return undefined;
  }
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

export async function* linesOf(file: string): AsyncGenerator<LogLine> {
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
