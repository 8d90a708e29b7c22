import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { cannotWrite, InputError } from "../../support/errors.js";
import type { Fingerprint } from "./fingerprint.js";
import { inUse, lock } from "./lock.js";
import { type Header, LOG_VERSION } from "./read-log.js";
import { blockOf, EarlierWork } from "./resume.js";

/** The code and models behind a result, and the flags that name them. */
export interface Provenance {
  fingerprint: Fingerprint;
  extensions?: string[];
}

/** A header, then each unit's entries followed by a line that marks the unit as done, then the summary. */
export class Log {
  /** What the file held when it was resumed. */
  earlier?: EarlierWork;
  private readonly isNew: boolean;
  private descriptor?: number;
  /** The size that the file should have. A pipe or a device has none. */
  private size?: number;
  private unlock?: () => void;
  private failure?: Error;

  private constructor(private readonly file: string) {
    this.isNew = !existsSync(file);
  }

  static async open(file: string, resume: boolean, run: Omit<Header, "type" | "version">): Promise<Log> {
    const log = new Log(file);
    try {
      await log.begin({ type: "header", version: LOG_VERSION, ...run }, resume);
      return log;
    } catch (error) {
      log.close();
      throw error instanceof InputError ? error : cannotWrite(file, error);
    }
  }

  record(position: number, unit: object, entries: unknown[]): void {
    this.append(blockOf(position, unit, entries));
  }

  finish(summary: unknown): void {
    if (!this.earlier?.isFinished) this.append([JSON.stringify({ type: "summary", summary })], true);
  }

  /** From here on, whatever is recorded is dropped. */
  close(): void {
    if (this.descriptor === undefined) return;
    closeSync(this.descriptor);
    this.descriptor = undefined;
    this.earlier?.close();
    this.unlock?.();
  }

  /** For a run that could not start, so that the same command can be given again. */
  withdraw(): void {
    if (this.isNew && this.descriptor !== undefined) rmSync(this.file, { force: true });
  }

  private async begin(header: Header, resume: boolean): Promise<void> {
    const descriptor = openSync(this.file, "a");
    this.descriptor = descriptor;
    if (fstatSync(descriptor).isFile()) {
      this.unlock = await lock(this.file, descriptor);
      const { size } = fstatSync(descriptor);
      if (size > 0 && !resume) {
        throw new InputError(
          `${this.file} already exists. Add --resume to continue from it, delete it, or give another --log.`,
        );
      }
      if (size > 0) this.earlier = await EarlierWork.read(this.file, header);
      if (this.earlier?.isFinished) return;
      if (fstatSync(descriptor).size !== size) throw inUse(this.file);
      this.size = this.earlier?.length ?? 0;
      if (this.size < size) ftruncateSync(descriptor, this.size);
    }
    if (!this.size) this.append([JSON.stringify(header)]);
  }

  private append(lines: string[], flush = false): void {
    // A failed write may have torn a line, and a torn line has to stay the last.
    if (this.failure) throw this.failure;
    if (this.descriptor === undefined) return;
    const bytes = Buffer.from(`${lines.join("\n")}\n`);
    try {
      // The lock does not reach other machines that share the disk.
      if (this.size !== undefined && fstatSync(this.descriptor).size !== this.size) throw inUse(this.file);
      writeFileSync(this.descriptor, bytes);
      if (this.size === undefined) return;
      if (flush) fsyncSync(this.descriptor);
      this.size += bytes.length;
    } catch (error) {
      // A reader that has seen enough, such as `head`, is no error.
      if ((error as NodeJS.ErrnoException).code === "EPIPE") return;
      const advice = this.size ? " The finished work is in it, and --resume goes on from there." : "";
      this.failure = error instanceof InputError ? error : cannotWrite(this.file, error, advice);
      throw this.failure;
    }
  }
}
