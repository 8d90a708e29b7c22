import { closeSync, openSync, writeFileSync } from "node:fs";
import { cannotWrite } from "./files.js";
import type { Entry } from "./tasks.js";

export interface LogOptions {
  /** A JSON Lines file to write as the work goes. */
  log?: string;
  /** Continue from that file, repeating no finished work. */
  resume?: boolean;
}

/** A header, then each unit's entries followed by a line that marks the unit as done, then the summary. */
export class Log {
  private constructor(
    private readonly file: string,
    private readonly descriptor: number,
  ) {}

  static async open(file: string, command: string, settings: unknown): Promise<Log> {
    try {
      const log = new Log(file, openSync(file, "wx"));
      log.append([{ type: "header", version: 1, command, settings }]);
      return log;
    } catch (error) {
      throw cannotWrite(file, error);
    }
  }

  record(unit: number, entries: Entry[]): void {
    this.append([...entries, { type: "done", unit }]);
  }

  finish(summary: unknown): void {
    this.append([{ type: "summary", summary }]);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private append(lines: object[]): void {
    try {
      writeFileSync(this.descriptor, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
    } catch (error) {
      throw cannotWrite(this.file, error);
    }
  }
}
