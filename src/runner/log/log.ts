import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";
import { cannotWrite, InputError, type Notify } from "../../support/errors.js";
import { damaged, linesFor } from "./blocks.js";
import { inUse, lock } from "./lock.js";
import { type Header, LOG_VERSION } from "./read-log.js";
import { EarlierWork } from "./resume.js";
import { ofAnotherRun, type Run } from "./same-run.js";

/**
 * A log is a header, then each unit's entries followed by a line that marks the unit as done, then the summary.
 * A run with more episodes than its log writes a new one beside it, which takes its place only once it is finished.
 */
export class Log {
  /** What the file held when it was resumed. */
  earlier?: EarlierWork;
  /** The logs of this run with fewer episodes, the longest first. They are only read. */
  private readonly shorter: Log[] = [];
  private readonly isNew: boolean;
  private readonly path: string;
  private isLost = false;
  private descriptor?: number;
  /** The size that the file should have. A pipe or a device has none. */
  private size?: number;
  private unlock?: () => void;
  private failure?: Error;

  private constructor(
    private readonly file: string,
    private readonly notify: Notify,
  ) {
    this.isNew = !existsSync(file);
    this.path = resolve(file);
  }

  static async open(file: string, resume: boolean, run: Run, notify: Notify, program?: string): Promise<Log> {
    const log = new Log(file, notify);
    try {
      await log.begin(run, resume, program);
      const { program: begunBy, hasFewerEpisodes } = log.earlier?.comparison ?? {};
      if (begunBy && begunBy !== (program ?? run.fingerprint.program))
        notify(
          `${file} was begun by sama-arena ${begunBy}. Its finished work is kept, and a new run's may differ.`,
        );
      if (!hasFewerEpisodes) return log;
      const longer = await Log.open(`${realpathSync(file)}.longer`, true, run, notify, begunBy);
      longer.shorter.push(log);
      return longer;
    } catch (error) {
      log.close();
      throw error instanceof InputError ? error : cannotWrite(file, error);
    }
  }

  /**
   * Returns the unit's result if the log has a valid one. If another unit has its position, the log is of another run.
   * That is excused if the unit `mayHaveMoved`, or if the log is of an earlier release, which may have had fewer units.
   */
  recall(
    position: number,
    unit: object,
    mayHaveMoved: boolean,
    isValid: (entries: unknown[]) => boolean,
  ): unknown[] | undefined {
    const { earlier, file } = this;
    const own = earlier?.entriesOf(unit);
    if (own && isValid(own)) return own;
    if (earlier && !earlier.comparison?.isOfEarlierRelease) {
      if (earlier.positions.has(position) && (earlier.isFinished || !mayHaveMoved))
        throw ofAnotherRun(file, [`unit ${position} had other inputs`]);
      if (earlier.isFinished) throw damaged(file, `unit ${position} is missing`);
    }
    const entries = this.shorter
      .map((log) => log.earlier?.entriesOf(unit))
      .find((found) => found && isValid(found));
    if (entries) this.record(position, unit, entries);
    return entries;
  }

  record(position: number, unit: object, entries: unknown[]): void {
    if (this.earlier?.isFinished && this.descriptor !== undefined) this.reopen(this.earlier);
    this.append(linesFor(position, unit, entries));
  }

  finish(summary: unknown): void {
    if (!this.earlier?.isFinished) this.append([JSON.stringify({ type: "summary", summary })], true);
    // Windows cannot replace a file that is open.
    this.close();
    if (this.isLost) return;
    let from = this.path;
    for (const { path } of this.shorter) {
      try {
        const to = existsSync(path) ? realpathSync(path) : path;
        renameSync(from, to);
        from = to;
      } catch (error) {
        throw cannotWrite(path, error, ` The finished log is ${from}.`);
      }
    }
  }

  /** From here on, whatever is recorded is dropped. */
  close(): void {
    if (this.descriptor === undefined) return;
    closeSync(this.descriptor);
    this.descriptor = undefined;
    this.earlier?.close();
    this.unlock?.();
    for (const log of this.shorter) log.close();
  }

  /** Deletes the new log of a run that could not start, so that the same command can be given again. */
  withdraw(): void {
    if (this.isNew && this.descriptor !== undefined) rmSync(this.path, { force: true });
  }

  /** The header names `program`, the release that began the work. */
  private async begin(run: Run, resume: boolean, program: string = run.fingerprint.program): Promise<void> {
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
      if (size > 0) this.earlier = await EarlierWork.read(this.file, run);
      if (this.earlier?.isFinished || this.earlier?.comparison?.hasFewerEpisodes) return;
      if (fstatSync(descriptor).size !== size) throw inUse(this.file);
      this.size = this.earlier?.length ?? 0;
      // Windows refuses to truncate through a descriptor that was opened for appending.
      if (this.size < size) truncateSync(this.path, this.size);
    }
    if (this.size) return;
    const { command, settings, extensions } = run;
    const fingerprint = { ...run.fingerprint, program };
    const header: Header = {
      type: "header",
      version: LOG_VERSION,
      command,
      settings,
      fingerprint,
      extensions,
    };
    this.append([JSON.stringify(header)]);
  }

  /** Takes the summary off a finished log, so that more units can follow. */
  private reopen(earlier: EarlierWork): void {
    this.notify(`${this.file} lacks work that this release does for the same command. That is added to it.`);
    try {
      truncateSync(this.path, earlier.lengthOfUnits);
    } catch (error) {
      throw cannotWrite(this.file, error);
    }
    this.size = earlier.lengthOfUnits;
    earlier.isFinished = false;
  }

  /** Writing to a deleted file gives no error. The run goes on, since stopping would lose its result as well. */
  private checkPresence(descriptor: number): void {
    if (this.isLost || this.size === undefined) return;
    const atPath = existsSync(this.path)
      ? statSync(this.path, { bigint: true, throwIfNoEntry: false })
      : undefined;
    this.isLost = atPath?.ino !== fstatSync(descriptor, { bigint: true }).ino;
    if (this.isLost)
      this.notify(
        `The log ${this.file} has been deleted, moved or replaced. The run goes on, but --resume and report will not find its work there.`,
      );
  }

  private append(lines: string[], flush = false): void {
    // A failed write may have torn a line, and a torn line has to stay the last.
    if (this.failure) throw this.failure;
    if (this.descriptor === undefined) return;
    this.checkPresence(this.descriptor);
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
