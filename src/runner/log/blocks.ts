import { InputError } from "../../support/errors.js";
import { HEADER_START } from "../../support/files.js";
import { fromExactJson, isRecord, recordOf, toExactJson } from "../../support/json.js";
import { digestOf } from "./fingerprint.js";
import { type Header, headerOf, linesOf } from "./read-log.js";

/** A part of a log that ends at byte `end`. The log could be cut there and continued. */
type LogBlock = { end: number } & (
  | { type: "header"; header: Header }
  | { type: "unit"; position: number; input: unknown; entries: string[] }
  | { type: "summary" }
);

/** A unit's lines in a log, up to and including the one that marks it as done. */
export function linesFor(position: number, unit: object, entries: unknown[]): string[] {
  const lines = entries.map(toExactJson);
  const done = { type: "done", unit: position, input: inputOf(unit), output: digestOf(lines.join("\n")) };
  return [...lines, JSON.stringify(done)];
}

/** What is `derived` follows from the settings, which the header holds. Left out, it can grow between releases. */
export function inputOf(unit: object): string {
  return digestOf(toExactJson({ ...unit, derived: undefined }));
}

/** Each block is checked against its digest. A torn line, and the rest of its unit, are left out. */
export async function* blocksOf(file: string): AsyncGenerator<LogBlock> {
  let entries: string[] = [];
  for await (const { text, number, end } of linesOf(file)) {
    if (number === 1) {
      if (end === undefined && (HEADER_START.startsWith(text) || text.startsWith(HEADER_START))) return;
      yield { type: "header", header: headerOf(file, text), end: end ?? 0 };
    } else if (end === undefined) {
      return;
    } else if (isDoneLine(text)) {
      const { unit, input, output } = recordOf(text);
      if (typeof unit !== "number" || output !== digestOf(entries.join("\n")))
        throw damaged(file, `lines ${number - entries.length} to ${number} are not as they were written`);
      yield { type: "unit", position: unit, input, entries, end };
      entries = [];
    } else if (text.startsWith('{"type":"summary"') && isRecord(recordOf(text).summary)) {
      if (entries.length > 0) throw damaged(file, `line ${number - 1} should end a unit`);
      yield { type: "summary", end };
      return;
    } else {
      entries.push(text);
    }
  }
}

/** The entries of each finished unit, in the log's order. If a resumed run did a unit again, only the later result counts. */
export async function* unitsOf(file: string): AsyncGenerator<{ type: string }[]> {
  const lastEnds = new Map<unknown, number>();
  for await (const { text, end } of linesOf(file))
    if (end !== undefined && isDoneLine(text)) lastEnds.set(recordOf(text).input, end);
  for await (const block of blocksOf(file))
    if (block.type === "unit" && lastEnds.get(block.input) === block.end)
      yield block.entries.map((line) => fromExactJson(line) as { type: string });
}

function isDoneLine(text: string): boolean {
  return text.startsWith('{"type":"done"') && text.endsWith("}");
}

export function damaged(file: string, fault: string): InputError {
  return new InputError(`${file} is damaged: ${fault}. Delete from there to the end, or give another --log.`);
}
