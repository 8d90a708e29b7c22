import type { LoadedSite } from "../../queue/input/load.js";
import { type Runner, resultOf } from "../../runner/task.js";
import { times } from "../../support/arrays.js";
import { writeWhole } from "../../support/files.js";
import { type CsvValue, csv } from "../../ui/csv.js";
import type { ScheduleUnit, WaitsEntry } from "./task.js";

const HEADER = ["job", "user", "account", "size", "submit", "start", "end"];

/** Rows are turned into bytes in batches, since a million strings would take much memory. */
const ROWS_AT_ONCE = 1000;

/** Makes the function that plays the log as it is, and writes when each job starts and ends. */
export function scheduleWriter({
  site: { jobs },
  log: { ids, users, accounts },
  origin,
}: LoadedSite): (runner: Runner, unit: ScheduleUnit, file: string) => Promise<void> {
  return async (runner, unit, file) => {
    const [{ waits }] = await resultOf<WaitsEntry>(runner, unit);
    const rowOf = (job: number): CsvValue[] => {
      const submit = origin + jobs.eligible[job];
      const start = submit + waits[job];
      return [ids[job], users[job], accounts?.[job], jobs.size[job], submit, start, start + jobs.run[job]];
    };
    const parts = [Buffer.from(csv([HEADER]))];
    for (let first = 0; first < waits.length; first += ROWS_AT_ONCE)
      parts.push(
        Buffer.from(csv(times(Math.min(ROWS_AT_ONCE, waits.length - first), (k) => rowOf(first + k)))),
      );
    writeWhole(file, Buffer.concat(parts));
  };
}
