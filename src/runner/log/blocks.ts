import { InputError } from "../../support/errors.js";
import { HEADER_START } from "../../support/files.js";
import { isRecord, recordOf, toExactJson } from "../../support/json.js";
import { digestOf } from "./fingerprint.js";
import { type Header, headerOf, linesOf } from "./read-log.js";

/** A part of a log that ends at byte `end`. The log could be cut there and continued. */
export type Block = { end: number } & (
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
export async function* blocksOf(file: string): AsyncGenerator<Block> {
  let entries: string[] = [];
  for await (const { text, number, end } of linesOf(file)) {
    if (number === 1) {
      if (end === undefined && (HEADER_START.startsWith(text) || text.startsWith(HEADER_START))) return;
      yield { type: "header", header: headerOf(file, text), end: end ?? 0 };
    } else if (end === undefined) {
      return;
    } else if (text.startsWith('{"type":"done"') && text.endsWith("}")) {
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

export function damaged(file: string, fault: string): InputError {
  return new InputError(`${file} is damaged: ${fault}. Delete from there to the end, or give another --log.`);
}
