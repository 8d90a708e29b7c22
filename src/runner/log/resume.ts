import { InputError } from "../../support/errors.js";
import { HEADER_START } from "../../support/files.js";
import { fromExactJson, isRecord, recordOf, toExactJson } from "../../support/json.js";
import { digestOf, Fingerprint, mismatches } from "./fingerprint.js";
import { type Header, headerOf, type Line, linesOf } from "./read-log.js";

/** A unit's lines in a log, up to and including the one that marks it as done. */
interface Block {
  unit: number;
  input: unknown;
  entries: string[];
}

const MOST_DIFFERENCES = 5;
const LONGEST_VALUE = 120;

export function blockOf(position: number, unit: object, entries: unknown[]): string[] {
  const lines = entries.map(toExactJson);
  const done = { type: "done", unit: position, input: inputOf(unit), output: digestOf(lines.join("\n")) };
  return [...lines, JSON.stringify(done)];
}

/** The finished work in a log. Units are logged nearly in order, so only a few are ever held in memory. */
export class EarlierWork {
  /** The bytes to keep. What follows them is a torn line, or part of an unfinished unit. */
  length = 0;
  isFinished = false;
  private firstMissing = 0;
  private readonly pastFirstMissing = new Set<number>();
  private readonly readAhead = new Map<number, Block>();
  private rereading?: AsyncGenerator<Block>;

  private constructor(private readonly file: string) {}

  /** Checks the whole log, and that it is of the run with this header. */
  static async read(file: string, header: Header): Promise<EarlierWork> {
    const work = new EarlierWork(file);
    const keep = (line: Line, isSummary: boolean): void => {
      work.length = line.end ?? 0;
      work.isFinished = isSummary;
    };
    for await (const { unit } of blocksOf(file, header, keep)) {
      if (!work.has(unit)) work.pastFirstMissing.add(unit);
      while (work.pastFirstMissing.delete(work.firstMissing)) work.firstMissing++;
    }
    work.rereading = blocksOf(file, header);
    return work;
  }

  get units(): number {
    return this.firstMissing + this.pastFirstMissing.size;
  }

  has(position: number): boolean {
    return position < this.firstMissing || this.pastFirstMissing.has(position);
  }

  /** To be called in the order of the units, one call at a time. */
  async entriesOf(position: number, unit: object): Promise<unknown[]> {
    let block = this.readAhead.get(position);
    while (block?.unit !== position) {
      if (block && block.unit > position) this.readAhead.set(block.unit, block);
      block = (await this.rereading?.next())?.value;
      if (!block) throw damaged(this.file, `unit ${position} is missing`);
    }
    this.readAhead.delete(position);
    if (block.input !== inputOf(unit)) throw ofAnotherRun(this.file, [`unit ${position} had other inputs`]);
    return block.entries.map((line) => fromExactJson(line));
  }

  close(): void {
    this.rereading?.return(undefined).catch(() => {});
  }
}

/** `keep` is told of each line after which the log could be cut and continued. */
async function* blocksOf(
  file: string,
  header: Header,
  keep?: (line: Line, isSummary: boolean) => void,
): AsyncGenerator<Block> {
  let entries: string[] = [];
  for await (const line of linesOf(file)) {
    const { text, number, end } = line;
    const isTorn = end === undefined;
    if (number === 1) {
      if (isTorn && (HEADER_START.startsWith(text) || text.startsWith(HEADER_START))) return;
      checkSameRun(file, headerOf(file, text), header);
      keep?.(line, false);
    } else if (isTorn) {
      return;
    } else if (text.startsWith('{"type":"done"') && text.endsWith("}")) {
      const { unit, input, output } = recordOf(text);
      if (typeof unit !== "number" || output !== digestOf(entries.join("\n")))
        throw damaged(file, `lines ${number - entries.length} to ${number} are not as they were written`);
      keep?.(line, false);
      yield { unit, input, entries };
      entries = [];
    } else if (text.startsWith('{"type":"summary"') && isRecord(recordOf(text).summary)) {
      if (entries.length > 0) throw damaged(file, `line ${number - 1} should end a unit`);
      keep?.(line, true);
      return;
    } else {
      entries.push(text);
    }
  }
}

/** What is `derived` follows from the settings, which the header holds. Left out, it can grow between releases. */
function inputOf(unit: object): string {
  return digestOf(toExactJson({ ...unit, derived: undefined }));
}

function checkSameRun(file: string, logged: Header, header: Header): void {
  if (logged.command !== header.command) throw ofAnotherRun(file, [`its command was ${logged.command}`]);
  const fingerprint = Fingerprint.safeParse(logged.fingerprint).data;
  if (!fingerprint) throw damaged(file, "line 1 has no fingerprint");
  const phrases = [
    ...differences(logged.settings, JSON.parse(JSON.stringify(header.settings)), []),
    ...mismatches(fingerprint, Fingerprint.parse(header.fingerprint), "in the log", "in this run"),
  ];
  if (phrases.length > 0) throw ofAnotherRun(file, phrases);
}

function differences(before: unknown, now: unknown, path: string[]): string[] {
  // Notes only put the other settings into words.
  if (path.at(-1) === "notes" || JSON.stringify(before) === JSON.stringify(now)) return [];
  if (path.at(-1) === "source") return ["the trace, instances or distribution are different"];
  if (isRecord(before) && isRecord(now)) {
    const keys = Object.keys({ ...before, ...now });
    return keys.flatMap((key) => differences(before[key], now[key], [...path, key]));
  }
  const [was, is] = [before, now].map(shown);
  const isTellable = Math.max(was.length, is.length) <= LONGEST_VALUE;
  return [`${path.join(".")} ${isTellable ? `was ${was} and is now ${is}` : "changed"}`];
}

/** A list of named things is shown by their names. */
function shown(value: unknown): string {
  if (value === undefined || value === null) return "not set";
  const isNamed = (item: unknown): item is { name: string } => isRecord(item) && "label" in item;
  return JSON.stringify(Array.isArray(value) && value.every(isNamed) ? value.map(({ name }) => name) : value);
}

function ofAnotherRun(file: string, phrases: string[]): InputError {
  const more = phrases.length > MOST_DIFFERENCES ? [`and ${phrases.length - MOST_DIFFERENCES} more`] : [];
  return new InputError(
    `${file} is the log of another run: ${[...phrases.slice(0, MOST_DIFFERENCES), ...more].join("; ")}. ` +
      "Resume with the command and files that began it, or give another --log.",
  );
}

function damaged(file: string, fault: string): InputError {
  return new InputError(`${file} is damaged: ${fault}. Delete from there to the end, or give another --log.`);
}
