/** A job asks for its quantity for a length of time. A round's demand is the average amount asked for over it. */
import { sum, times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { quoted } from "../../support/text.js";
import { isUnknown } from "../cells/cell.js";
import { timeRoleOf } from "../cells/headings.js";
import { type Layout, unusedColumns } from "../columns/layout.js";
import { noteStragglers } from "../jobs/select.js";
import { lengthsIn, skipBadLengths } from "../jobs/times.js";
import { cellAt, skipRows, type TraceTable } from "../table/table.js";
import { type Period, periodsOf, timesOf } from "../time/calendar.js";
import { labelOf, type Rounds, readTimes } from "../time/rounds.js";

/** Each job's start and end in milliseconds. `indices` has the round in which it starts. */
interface Jobs extends Rounds {
  starts: number[];
  ends: number[];
  /** Round t runs from `bounds[t]` to `bounds[t + 1]`. */
  bounds: number[];
}

export function skipUnknownJobs(table: TraceTable, { end, duration, quantities }: Layout): void {
  const length = end ?? duration;
  skipRows(table, "with a job whose length is unknown", (row) => isUnknown(length?.cells[row] ?? ""));
  skipRows(table, "with a job whose size is unknown", (row) =>
    quantities.every(({ cells }) => isUnknown(cells[row])),
  );
  if (table.lines.length === 0)
    throw new InputError(
      `${table.name} has no job whose length and size are known. Check the columns chosen.`,
    );
}

export function readJobs(table: TraceTable, layout: Layout): Jobs {
  const { round, end, duration } = layout;
  const period = table.options.group ?? "day";
  const { stamps, isRelative, about, indexOf } = readTimes(table, end ? [round, end] : [round]);
  const [clock, instants] = [period, undefined].map((group) => timesOf(table, stamps, about, group));
  const starts = round.cells.map((cell) => clock[indexOf(cell)]);
  const lengths = duration
    ? lengthsIn(table, duration, round)
    : (end ?? round).cells.map((cell, row) => instants[indexOf(cell)] - instants[indexOf(round.cells[row])]);
  if (skipBadLengths(table, lengths, end ?? duration ?? round, end && round)) {
    skipUnknownJobs(table, layout);
    return readJobs(table, layout);
  }
  noteStragglers(
    table,
    starts.map((start) => start + (isRelative ? (table.origin ?? 0) : 0)),
    isRelative && table.origin === undefined,
  );
  const ends = starts.map((start, row) => start + lengths[row]);
  const bounds = boundsOf(table, layout, starts, ends, period, isRelative);
  table.notes.push(
    `Each row is a job that counts from ${quoted(round.name)} ${end ? "until" : "for"} ${quoted((end ?? duration ?? round).name)}. ` +
      `A round's demand is the average amount asked for over that ${period}.`,
  );
  const started = end && unusedColumns(table, layout).find(({ name }) => timeRoleOf(name) === "start");
  if (started)
    table.notes.push(
      `Time in the queue counts as demand. To leave it out, give --round ${quoted(started.name)}, or --duration.`,
    );
  if (end && stamps.every(({ time }) => time === 0))
    table.notes.push(`A job ends as the day in ${quoted(end.name)} begins.`);
  return {
    starts,
    ends,
    bounds,
    count: bounds.length - 1,
    indices: starts.map((start) => roundAt(bounds, start)),
    label: (index) => labelOf(bounds[index], { stamps, isRelative }, period),
  };
}

/** The boundaries of every period from the first job's start to the last one's end, even of periods with no job. */
function boundsOf(
  table: TraceTable,
  { round, end, duration }: Layout,
  starts: number[],
  ends: number[],
  period: Period,
  isRelative: boolean,
): number[] {
  const { startOf, next, length } = periodsOf(table, period, isRelative);
  const earliest = starts.reduce(
    (least, start) => Math.min(least, start),
    table.format === "swf" && isRelative && table.options.from === undefined ? 0 : Infinity,
  );
  const latest = starts.reduce((most, start) => Math.max(most, start));
  const last = ends.reduce((best, time, row) => (time > ends[best] ? row : best), 0);
  const place = `Up to the end of the job at ${cellAt(table, end ?? duration ?? round, last)}, the log`;
  const remedy = "Check that job and the earliest, or make the rounds longer with --group.";
  checkLimit(Math.floor((ends[last] - earliest) / length), LIMITS.rounds, "rounds", place, remedy);
  const spanned = Math.floor(sum(ends.map((time, row) => time - starts[row])) / length);
  checkLimit(spanned, LIMITS.jobRounds, "rounds of single jobs", place, remedy);
  const bounds = [startOf(earliest)];
  for (let time = bounds[0]; time < ends[last] || time <= latest; bounds.push(time)) time = next(time);
  return bounds;
}

function roundAt(bounds: number[], time: number): number {
  let [low, high] = [0, bounds.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (bounds[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}

/** Calls `add` with what each job asks for in each of its rounds, counted from its first. */
export function spreadJobs(
  { starts, ends, bounds, indices }: Jobs,
  quantities: Float64Array,
  add: (row: number, later: number, amount: number) => void,
): void {
  // A fixed order of addition makes the sums the same, to the last digit, in any order of the rows.
  const rows = times(starts.length, (row) => row).sort(
    (a, b) => starts[a] - starts[b] || ends[a] - ends[b] || quantities[a] - quantities[b],
  );
  for (const row of rows) {
    for (let t = indices[row]; bounds[t] < ends[row]; t++) {
      const overlap = Math.min(ends[row], bounds[t + 1]) - Math.max(starts[row], bounds[t]);
      add(row, t - indices[row], quantities[row] * (overlap / (bounds[t + 1] - bounds[t])));
    }
  }
}

/** Points out an unused column of lengths. Without it, a job of three days and one of a minute count alike. */
export function noteLengths(table: TraceTable, layout: Layout): void {
  if (table.format === "sacct" && table.defaults.round !== undefined)
    table.notes.push(
      "Each job counts once, however long it ran. Add Elapsed to sacct's --format to count its length.",
    );
  const others = [...unusedColumns(table, layout), ...(table.options.quantity ? [] : layout.quantities)];
  for (const role of ["duration", "end"] as const) {
    const column = others.find(({ name }) => timeRoleOf(name) === role);
    if (!column) continue;
    table.notes.push(
      `Each row counts once, in its own round. If rows are jobs that last for a time, give --${role} ${quoted(column.name)}.`,
    );
    return;
  }
}
