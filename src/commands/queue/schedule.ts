import type { LoadedSite } from "../../queue/input/load.js";
import { type Runner, resultOf } from "../../runner/task.js";
import { times } from "../../support/arrays.js";
import { writeWhole } from "../../support/files.js";
import { csv } from "../../ui/csv.js";
import type { ScheduleUnit, WaitsEntry } from "./task.js";

const HEADER = ["job", "user", "account", "size", "submit", "start", "end"];

/** Makes the function that plays the log as it is, and writes when each job starts and ends. */
export function scheduleWriter({
  site: { jobs },
  log: { ids, users, accounts },
  origin,
}: LoadedSite): (runner: Runner, unit: ScheduleUnit, file: string) => Promise<void> {
  return async (runner, unit, file) => {
    const [{ waits }] = await resultOf<WaitsEntry>(runner, unit);
    const lines = times(waits.length, (job) => {
      const submit = origin + jobs.eligible[job];
      const start = submit + waits[job];
      return csv([
        [ids[job], users[job], accounts?.[job], jobs.size[job], submit, start, start + jobs.run[job]],
      ]);
    });
    writeWhole(file, csv([HEADER]) + lines.join(""));
  };
}
