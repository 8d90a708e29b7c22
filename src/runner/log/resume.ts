import { closeSync, openSync, readSync } from "node:fs";
import { fromExactJson } from "../../support/json.js";
import { blocksOf, inputOf } from "./blocks.js";
import { compare, type LogComparison, type Run } from "./same-run.js";

/** The finished work in a log. A unit is found by its input, since its position changes as a job grows. */
export class EarlierWork {
  /** The bytes to keep. What follows them is a torn line, or part of an unfinished unit. */
  length = 0;
  isFinished = false;
  /** The bytes to keep if the summary is dropped too. */
  lengthOfUnits = 0;
  /** How the log differs from the run. It is undefined if even the header is torn. */
  comparison?: LogComparison;
  readonly positions = new Set<number>();
  /** Where each unit's lines are, by the digest of its input. Only this is held in memory. */
  private readonly spans = new Map<unknown, [start: number, end: number]>();

  private constructor(private readonly descriptor: number) {}

  /** Checks the whole log, and that it is of this run. */
  static async read(file: string, run: Run): Promise<EarlierWork> {
    const work = new EarlierWork(openSync(file, "r"));
    try {
      for await (const block of blocksOf(file)) {
        if (block.type === "header") work.comparison = compare(file, block.header, run);
        if (block.type === "unit") {
          work.positions.add(block.position);
          work.spans.set(block.input, [work.length, block.end]);
        }
        work.isFinished = block.type === "summary";
        work.length = block.end;
        if (!work.isFinished) work.lengthOfUnits = block.end;
      }
      return work;
    } catch (error) {
      work.close();
      throw error;
    }
  }

  entriesOf(unit: object): unknown[] | undefined {
    const span = this.spans.get(inputOf(unit));
    if (!span) return undefined;
    const bytes = Buffer.alloc(span[1] - span[0]);
    readSync(this.descriptor, bytes, { position: span[0] });
    // The last line marks the unit as done, and has a line end.
    const lines = bytes.toString().split("\n").slice(0, -2);
    return lines.map((line) => fromExactJson(line));
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
