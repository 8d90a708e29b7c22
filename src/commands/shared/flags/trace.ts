import { CLOCKS, DATE_ORDERS } from "../../../traces/cells/dates.js";
import type { TraceOptions } from "../../../traces/table/options.js";
import { type Flag, inGroup, oneOf, positiveInteger, positiveNumber, valued } from "../../base/flag.js";

export type TraceFlags = Omit<TraceOptions, "file" | "renewing" | "units">;

/** Kept apart from the scenario's schema, which is too slow to load for `--help`. */
export const TRACE_FLAGS = inGroup("Traces:", {
  round: valued("columns", "the column of rounds, or the columns that a time is split over"),
  agent: valued("column", "the column of agents, or none; without one, the quantity columns are the agents"),
  resource: valued("column", "the column of resources, or none"),
  quantity: valued("columns", "the columns of quantities, comma-separated"),
  end: valued("column", "the column of times at which jobs end"),
  duration: valued("column", "the column of jobs' lengths"),
  columns: valued("names", "the columns of a table that has no header, comma-separated"),
  partition: valued("name", "only this partition's jobs"),
  from: valued("date", "only the jobs from this date or time on"),
  to: valued("date", "only the jobs before this date or time"),
  window: valued("rounds", "rounds in an episode (default: the whole trace)", positiveInteger),
  supply: valued(
    "share",
    "each budget as a share of an average episode's demand (default: 0.7)",
    positiveNumber,
  ),
  group: oneOf("period", "add up dates into longer rounds (default for a job log: day)", [
    "hour",
    "day",
    "week",
    "month",
  ]),
  clock: oneOf("unit", "what times count, where they are numbers", CLOCKS),
  dates: oneOf("order", "how to read 01/02/03", DATE_ORDERS),
  decimal: oneOf("mark", "the decimal mark", ["point", "comma"]),
  negatives: oneOf("action", "for negative quantities", ["refuse", "zero"]),
  missing: oneOf("action", "for quantities such as NA, NaN and null", ["refuse", "zero"]),
  untimed: oneOf("action", "for rows with no time", ["refuse", "skip"]),
  badRows: oneOf("action", "for rows that cannot be read", ["refuse", "skip"]),
  totals: oneOf("action", "for agents or resources named like totals", ["skip", "keep"]),
  lookalikes: oneOf("action", "for names like Lazio and LAZIO", ["merge", "keep"]),
  sheet: valued("name", "the sheet of a workbook"),
  delimiter: valued("character", "the character between cells, or tab"),
  encoding: valued("name", "the text's encoding, such as shift_jis"),
} satisfies Record<keyof TraceFlags, Flag>);

export function traceOverrides(flags: TraceFlags): TraceFlags {
  return Object.fromEntries(Object.entries(flags).filter(([key]) => key in TRACE_FLAGS));
}
