import { writeSync } from "node:fs";

/** The descriptor of a pipe that a worker can write to without its event loop. The parent keeps the last line. */
export const CRASH_REPORTS = 4;

/** Either why the worker is about to end, or where it is, in case it is killed without warning. */
export interface CrashReport {
  failure?: string;
  /** Such as "Plug-in mine failed in episode 1, round 2". */
  suspect?: string;
}

export function sendCrashReport(report: CrashReport): void {
  try {
    writeSync(CRASH_REPORTS, `${JSON.stringify(report)}\n`);
  } catch {
    // The parent has gone.
  }
}

/** A worker leads a process group, so this also ends whatever its plug-ins have started. */
export function killGroup(leader: number): void {
  try {
    process.kill(process.platform === "win32" ? leader : -leader, "SIGKILL");
  } catch {
    // They have all ended already.
  }
}
